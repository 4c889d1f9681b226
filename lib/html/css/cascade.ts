import type { Element } from 'hast';
import { LRUCache } from 'lru-cache';
import { attribute } from '../tree.js';
import { MAY_MATTER, type Block } from './declarations.js';
import { linkOf, namesOf, type Link } from './links.js';
import type { PageSheets } from './page-sheets.js';
import { prepareInline, type Rule, type Sheet } from './sheet.js';

/** The declarations that apply to an element and to its pseudo-elements, the winning block first. */
export interface Matched {
  own: Block[];
  before: Block[];
  after: Block[];
  /** What would apply to it if an input were checked, where that is more. */
  checked?: Block[];
}

/** A rule, and its place in this page's cascade. */
interface Ranked {
  rule: Rule;
  layer: number;
  sheet: number;
}

/** What is known of all the elements that have the same names. */
interface Candidates {
  /** The winning rule first. */
  rules: Rule[];
  tested: Rule[];
  /** By which of the tested rules match. */
  matches: Map<string, { rules: Rule[]; matched: Matched }>;
}

/** By the ids of the rules, and the `style` attribute. The pages of a site have most of these in common. */
const known = new LRUCache<string, Matched>({
  maxSize: 2_000_000,
  sizeCalculation: (_matched, key) => key.length + 200,
});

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

/** Finds the declarations for each element of the pages on which the same rules may match. */
class Cascade {
  /** By their keys. */
  private readonly rules = new Map<string, Ranked[]>();
  private readonly keyedProperties = new Set<string>();
  /** By the list of classes, and then by the other names. */
  private readonly candidates = new WeakMap<Link['classes'], Map<string, Candidates>>();

  constructor(
    rules: Ranked[],
    readonly registered: Sheet['registered'],
  ) {
    for (const ranked of rules) {
      for (const key of ranked.rule.keys) {
        (this.rules.get(key) ?? this.rules.set(key, []).get(key)!).push(ranked);
        if (key[0] === '[') this.keyedProperties.add(key.slice(1));
      }
    }
  }

  /** Elements that match the same rules get the same object. */
  match(element: Element): Matched {
    const { rules, tested, matches } = this.candidatesFor(element);
    let results = '';
    for (const rule of tested) results += rule.test!(element) ? '1' : '0';
    let found = matches.get(results);
    if (!found) {
      const matching = rules.filter((rule) => !rule.test || results[tested.indexOf(rule)] === '1');
      matches.set(results, (found = { rules: matching, matched: matchedBy(matching, '') }));
    }
    const style = attribute(element, 'style');
    return style && MAY_MATTER.test(style) ? matchedBy(found.rules, style) : found.matched;
  }

  private candidatesFor(element: Element): Candidates {
    const { properties } = element;
    const { classes } = linkOf(element)!;
    let others = element.tagName;
    if (properties.id && this.rules.has(`#${properties.id}`)) others += ` #${properties.id}`;
    for (const property in properties) if (this.keyedProperties.has(property)) others += ` ${property}`;
    const byOthers = this.candidates.get(classes) ?? this.candidates.set(classes, new Map()).get(classes)!;
    let candidates = byOthers.get(others);
    if (candidates) return candidates;
    const ranked = ['*', ...namesOf(element)].flatMap((name) => this.rules.get(name) ?? []);
    const rules = ranked.sort(winnerFirst).map(({ rule }) => rule);
    byOthers.set(others, (candidates = { rules, tested: rules.filter(({ test }) => test), matches: new Map() }));
    return candidates;
  }
}

const cascades = new LRUCache<string, Cascade>({ max: 100 });

/** The cascade of the rules that may match on a page. `names` are those of all its elements. */
export function cascadeFor({ sheets, layers, key }: PageSheets, names: Set<string>): Cascade {
  const ranks = rankLayers(layers);
  const present = new Set(names).add('*');
  const chosen: Ranked[] = [];
  sheets.forEach(({ sheet: { rules }, layer }, sheet) => {
    for (const name of rules.size < present.size ? rules.keys() : present) {
      for (const rule of (present.has(name) && rules.get(name)) || [])
        if (rule.needs.every((each) => names.has(each)))
          chosen.push({ rule, sheet, layer: ranks.get(layer + rule.layer)! });
    }
  });
  const id = `${key} ${chosen.map(({ rule }) => rule.id).join()}`;
  let cascade = cascades.get(id);
  if (!cascade)
    cascades.set(id, (cascade = new Cascade(chosen, new Map(sheets.flatMap(({ sheet }) => [...sheet.registered])))));
  return cascade;
}
