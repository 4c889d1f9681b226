import type { Element, Nodes, Root } from 'hast';
import { LRUCache } from 'lru-cache';
import { memoize } from '../../document/memoize.js';
import { mapInSteps, type Steps } from '../../document/pace.js';
import { linkOf, type Link } from '../selectors.js';
import { Computed } from './computed.js';
import { MAY_MATTER, type Block } from './declarations.js';
import type { PageSheets } from './page-sheets.js';
import { HOISTED } from './selector.js';
import { prepareInline, type Rule } from './sheet.js';
import { generatedBy, styleFrom, type Style } from './style.js';

type Known = Element & { link?: Link; style?: Style; computed?: Computed };

/** The declarations that apply to an element and to its pseudo-elements, the winning block first. */
interface Matched {
  own: Block[];
  before: Block[];
  after: Block[];
  /** What would apply to it if an input were checked, where that is more. */
  checked?: Block[];
  /** What they come to, if that follows from them alone. Elements that are styled alike then share it. */
  style?: Style;
}

/** A rule, and its place in this page's cascade. */
type Ranked = { rule: Rule; layer: number; sheet: number };

/** What is known of all the elements that have the same names. */
interface Candidates {
  /** The winning rule first. */
  rules: Rule[];
  tested: Rule[];
  /** By which of the tested rules match. */
  matches: Map<string, { rules: Rule[]; matched: Matched }>;
}

const UNSTYLED = styleFrom(new Computed([], undefined, new Map()));

/** Elements with the same `class` attribute share one set. */
const splitClasses = memoize((className): Link['classes'] => new Set(className.match(/\S+/g)));
/** By the ids of the rules, and the `style` attribute. The pages of a site have most of these in common. */
const known = new LRUCache<string, Matched>({ maxSize: 2_000_000, sizeCalculation: (_, key) => key.length + 200 });
/** By the sheets, and the rules that may match. */
const matchers = new LRUCache<string, (element: Element) => Matched>({ max: 100 });

export function styleOf(element: Element): Style {
  return (element as Known).style ?? UNSTYLED;
}

/** Links a tree's elements. Returns them in document order, and all the names that selectors may call them. */
function linkElements(root: Root): { elements: Known[]; names: Set<string> } {
  const elements: Known[] = [];
  const names = new Set(['*']);
  const properties = new Set<string>();
  const classLists = new Set<Link['classes']>();
  (function link(siblings: Nodes[], parent: Element | undefined): void {
    let previous: Element | undefined;
    for (const element of siblings) {
      if (element.type !== 'element') continue;
      const classes = splitClasses(String(element.properties.className ?? ''));
      (element as Known).link = { parent, previous, siblings, classes };
      if (HOISTED.has(element.tagName)) continue;
      // What a `<details>` holds counts as shown, so it is styled as it is once opened.
      if (element.tagName === 'details') element.properties.open ??= '';
      elements.push((previous = element));
      classLists.add(classes);
      names.add(element.tagName);
      if (element.properties.id) names.add(`#${element.properties.id}`);
      for (const property in element.properties) properties.add(property);
      link(element.children, element);
    }
  })(root.children, undefined);
  for (const property of properties) names.add(`[${property}`);
  for (const classes of classLists) for (const name of classes) names.add(`.${name}`);
  return { elements, names };
}

/** Numbers the layers: each comes after those that are named before it, and after those inside it. */
function rankLayers(names: string[]): Map<string, number> {
  const inner = new Map<string, Set<string>>();
  for (let name of names) {
    for (; name !== ''; name = name.slice(0, name.lastIndexOf('.'))) {
      const outer = name.slice(0, name.lastIndexOf('.'));
      inner.set(outer, (inner.get(outer) ?? new Set<string>()).add(name));
    }
  }
  const ranks = new Map<string, number>();
  (function rank(name: string): void {
    inner.get(name)?.forEach(rank);
    ranks.set(name, ranks.size);
  })('');
  return ranks;
}

function winnerFirst(a: Ranked, b: Ranked): number {
  return (
    Number(b.rule.important) - Number(a.rule.important) ||
    (a.rule.important ? a.layer - b.layer : b.layer - a.layer) ||
    b.rule.specificity - a.rule.specificity ||
    b.sheet - a.sheet ||
    b.rule.id - a.rule.id
  );
}

function matchedBy(rules: Rule[], style: string): Matched {
  const key = `${rules.map(({ id }) => id).join()};${style}`;
  let matched = known.get(key);
  if (matched) return matched;
  // A slice of the page would keep the whole page in memory, so the cache gets a copy.
  const copy = Buffer.from(key).toString();
  const inline = style ? prepareInline(copy.slice(copy.indexOf(';') + 1)) : [];
  const of = (...kinds: Rule['pseudo'][]): Rule[] => rules.filter(({ pseudo }) => kinds.includes(pseudo));
  const withInline = (blocks: Block[]): Block[] =>
    [true, false].flatMap((important) => [...inline, ...blocks].filter((block) => block.important === important));
  const checked = of('checked').length > 0 ? withInline(of(undefined, 'checked')) : undefined;
  known.set(copy, (matched = { own: withInline(of(undefined)), before: of('before'), after: of('after'), checked }));
  return matched;
}

/** Makes a function that finds an element's declarations. Elements that match the same rules get the same object. */
function createMatcher(all: Ranked[]): (element: Element) => Matched {
  const byKey = new Map<string, Ranked[]>();
  for (const ranked of all)
    for (const key of ranked.rule.keys) (byKey.get(key) ?? byKey.set(key, []).get(key)!).push(ranked);
  const keyedProperties = new Set([...byKey.keys()].filter((key) => key[0] === '[').map((key) => key.slice(1)));
  /** By the list of classes, and then by the other names. */
  const byNames = new WeakMap<Link['classes'], Map<string, Candidates>>();

  function candidatesFor({ tagName, properties }: Element, classes: Link['classes']): Candidates {
    let others = tagName;
    if (properties.id && byKey.has(`#${properties.id}`)) others += `\0#${properties.id}`;
    for (const property in properties) if (keyedProperties.has(property)) others += `\0[${property}`;
    const byOthers = byNames.get(classes) ?? byNames.set(classes, new Map()).get(classes)!;
    let candidates = byOthers.get(others);
    if (candidates) return candidates;
    const names = ['*', ...others.split('\0'), ...[...classes].map((name) => `.${name}`)];
    const ranked = names.flatMap((name) => byKey.get(name) ?? []);
    const rules = ranked.sort(winnerFirst).map(({ rule }) => rule);
    byOthers.set(others, (candidates = { rules, tested: rules.filter(({ test }) => test), matches: new Map() }));
    return candidates;
  }

  return (element) => {
    const { rules, tested, matches } = candidatesFor(element, linkOf(element).classes);
    let results = '';
    for (const rule of tested) results += rule.test!(element) ? '1' : '0';
    let found = matches.get(results);
    if (!found) {
      const matching = rules.filter((rule) => !rule.test || results[tested.indexOf(rule)] === '1');
      matches.set(results, (found = { rules: matching, matched: matchedBy(matching, '') }));
    }
    const style = element.properties.style as string | undefined;
    return style && MAY_MATTER.test(style) ? matchedBy(found.rules, style) : found.matched;
  };
}

/** The matcher of the rules that may match on a page. `names` are those of all its elements. */
function matcherFor({ sheets, layers, key }: PageSheets, names: Set<string>): (element: Element) => Matched {
  const ranks = rankLayers(layers);
  const chosen: Ranked[] = [];
  sheets.forEach(({ sheet: { rules }, layer }, sheet) => {
    for (const name of rules.size < names.size ? rules.keys() : names) {
      for (const rule of (names.has(name) && rules.get(name)) || [])
        if (rule.needs.every((each) => names.has(each)))
          chosen.push({ rule, sheet, layer: ranks.get(layer + rule.layer)! });
    }
  });
  const id = `${key} ${chosen.map(({ rule }) => rule.id).join()}`;
  if (!matchers.has(id)) matchers.set(id, createMatcher(chosen));
  return matchers.get(id)!;
}

function computeStyle(element: Element, matched: Matched, own: Computed): Style {
  const before = new Computed(matched.before, own, own.registered);
  const after = new Computed(matched.after, own, own.registered);
  const style = styleFrom(own);
  style.whenChecked = matched.checked && styleFrom(new Computed(matched.checked, own.parent, own.registered));
  style.before = generatedBy(before, element);
  style.after = generatedBy(after, element);
  if (!own.isContextual && !before.isContextual && !after.isContextual) matched.style = style;
  return style;
}

/** Runs the cascade over a tree, so that `styleOf` knows its elements. Returns them in document order. */
export function* applySheets(root: Root, sheets: PageSheets): Steps<Element[]> {
  const { elements, names } = linkElements(root);
  const match = matcherFor(sheets, names);
  const registered = new Map(sheets.sheets.flatMap(({ sheet }) => [...sheet.registered]));
  yield* mapInSteps(elements, (element) => {
    const parent: Known | undefined = linkOf(element).parent;
    const matched = match(element);
    element.computed = new Computed(matched.own, parent?.computed, registered);
    element.style = matched.style ?? computeStyle(element, matched, element.computed);
  });
  return elements;
}
