import { compile } from 'css-select';
import { isTraversal, parse, SelectorType, type Selector as Token } from 'css-what';
import type { Element, Nodes } from 'hast';
import { ADAPTER, linkOf } from '../selectors.js';
import { attribute, propertyName, setOf } from '../tree.js';
import { partsOf, PIECE } from './values.js';

/** One complex selector. A name is a tag, `.class`, `#id` or `[property`. */
export interface Selector {
  /** An element that matches has one of these names. Every element has `*`. */
  keys: string[];
  /** A page on which it matches has all of these names. */
  needs: string[];
  specificity: number;
  /** `checked` marks one that would match if a checkbox or a radio button were checked. */
  pseudo?: 'before' | 'after' | 'checked';
  /** `undefined` where the key says it all. */
  test?: (element: Element) => boolean;
}

/** React and the CSS-in-JS libraries move these out of the body, so no selector counts them as siblings. */
export const HOISTED = setOf('script style link meta');
/** No pointer is over the page, nothing has the focus, and nothing has been typed. */
const NEVER =
  'hover active visited focus focus-within focus-visible target host modal popover-open fullscreen autofill -webkit-autofill invalid user-invalid user-valid indeterminate';

/** css-select would search the attribute's text for each class. */
const HAS_CLASS = '-has-class';

function inherited(element: Element | undefined, name: string): string | undefined {
  return element && (attribute(element, name)?.toLowerCase() ?? inherited(linkOf(element).parent, name));
}

const OPTIONS = {
  adapter: {
    ...ADAPTER,
    isTag: (node: Nodes): node is Element => node.type === 'element' && !HOISTED.has(node.tagName),
    prevElementSibling: (node: Nodes): Element | null => linkOf(node as Element).previous ?? null,
  },
  relativeSelector: false,
  pseudos: {
    ...Object.fromEntries(NEVER.split(' ').map((name) => [name, () => false])),
    [HAS_CLASS]: (element: Element, name?: string | null) => linkOf(element).classes.has(name!),
    defined: '*',
    open: '[open]',
    'placeholder-shown': '[placeholder]',
    lang: (element: Element, tag?: string | null) =>
      `${inherited(element, 'lang')}-`.startsWith(`${tag?.toLowerCase().replace(/["']/g, '')}-`),
    dir: (element: Element, direction?: string | null) => (inherited(element, 'dir') ?? 'ltr') === direction,
  },
};

const [ID, CLASS, TAG] = [1_000_000, 1000, 1];

/** The parser marks `.a` and `#a` so, and `[class~=a]` and `[id=a]` not. */
function isShorthand(token: Token): boolean {
  return token.type === 'attribute' && token.ignoreCase === 'quirks';
}

function weightOf(token: Token): number {
  if (token.type === 'attribute') return token.name === 'id' && isShorthand(token) ? ID : CLASS;
  if (token.type !== 'pseudo') return token.type === 'tag' || token.type === 'pseudo-element' ? TAG : 0;
  if (!Array.isArray(token.data)) return CLASS;
  return token.name === 'where' ? 0 : Math.max(0, ...token.data.map(specificityOf));
}

function specificityOf(tokens: Token[]): number {
  return tokens.reduce((sum, token) => sum + weightOf(token), 0);
}

function alternativesIn(token: Token): Token[][] {
  return token.type === 'pseudo' && /^(?:is|where)$/.test(token.name) && Array.isArray(token.data) ? token.data : [];
}

function nameOf(token: Token): string | undefined {
  if (token.type === 'tag') return token.name.toLowerCase();
  if (token.type !== 'attribute') return undefined;
  return isShorthand(token) ? (token.name === 'id' ? '#' : '.') + token.value : `[${propertyName(token.name)}`;
}

function keysOf(tokens: Token[]): string[] | undefined {
  const subject = tokens.slice(tokens.findLastIndex(isTraversal) + 1);
  const named = subject.find(isShorthand) ?? subject.find(nameOf);
  if (named) return [nameOf(named)!];
  const lists = subject.map((token) => alternativesIn(token).map(keysOf));
  return lists.find((list) => list.length > 0 && list.every((keys) => keys))?.flatMap((keys) => keys!);
}

function needsOf(tokens: Token[]): string[] {
  return tokens.flatMap((token) => {
    const alternatives = alternativesIn(token);
    return alternatives.length === 1 ? needsOf(alternatives[0]!) : (nameOf(token) ?? []);
  });
}

/** The class that the parent of a matching element has, as in `.list > * ~ *`. */
function parentClassOf(tokens: Token[]): string | undefined {
  const [only, another] = tokens.length === 1 ? alternativesIn(tokens[0]!) : [];
  if (only && !another) return parentClassOf(only);
  const at = tokens.findLastIndex(({ type }) => type === 'child' || type === 'descendant');
  const [key, other] = (tokens[at]?.type === 'child' && keysOf(tokens.slice(0, at))) || [];
  return key?.[0] === '.' && !other ? key.slice(1) : undefined;
}

/** A copy, since the compiler changes what it is given. */
function forCompiler(token: Token): Token {
  if (token.type === 'attribute' && token.name === 'class' && token.action === 'element' && token.ignoreCase !== true)
    return { type: SelectorType.Pseudo, name: HAS_CLASS, data: token.value };
  if (token.type !== 'pseudo' || !Array.isArray(token.data)) return { ...token };
  return { ...token, data: token.data.map((tokens) => tokens.map(forCompiler)) };
}

/** Most of a sheet's selectors are never tried, so each is compiled on first use. One that is not known never matches. */
function testOf(tokens: Token[]): (element: Element) => boolean {
  let test: ((element: Element) => boolean) | undefined;
  const parentClass = parentClassOf(tokens);
  return (element) => {
    // Looking at the parent first spares a search of all the siblings, for each element of the page.
    const { parent } = linkOf(element);
    if (parentClass !== undefined && !(parent && linkOf(parent).classes.has(parentClass))) return false;
    try {
      test ??= compile<Nodes, Element>([tokens.map(forCompiler)], OPTIONS);
    } catch {
      test = () => false;
    }
    return test(element);
  };
}

function selectorOf(all: Token[]): Selector[] {
  const last = all.at(-1);
  const pseudo = last?.type === 'pseudo-element' ? last.name : undefined;
  if (pseudo !== undefined && pseudo !== 'before' && pseudo !== 'after') return [];
  const tokens = pseudo ? all.slice(0, -1) : all;
  if (tokens.length === 0 || isTraversal(tokens.at(-1)!))
    tokens.push({ type: SelectorType.Universal, namespace: null });
  const isPlain = tokens.length === 1 && (isShorthand(tokens[0]!) || /^(?:tag|universal)$/.test(tokens[0]!.type));
  const test = isPlain ? undefined : testOf(tokens);
  return [{ keys: keysOf(tokens) ?? ['*'], needs: needsOf(tokens), specificity: specificityOf(all), pseudo, test }];
}

/** A browser drops the whole of a list that it cannot parse, or that names another engine's pseudo-class. */
function parseList(list: string): Selector[] {
  try {
    const parsed = parse(list);
    const isForeign = parsed.flat().some((token) => 'data' in token && /^-(moz|ms)-/.test(token.name));
    return isForeign ? [] : parsed.flatMap(selectorOf);
  } catch {
    return [];
  }
}

/** The selectors of a list, and then as they would match with any input checked. Tabs with no script rest on that. */
export function selectorsOf(list: string): Selector[] {
  const relaxed = list.replace(/(?<!\\|:not\():checked\b/g, ':is(input)');
  const checked = relaxed === list ? [] : parseList(relaxed).filter(({ pseudo }) => !pseudo);
  return [...parseList(list), ...checked.map((selector): Selector => ({ ...selector, pseudo: 'checked' }))];
}

/** A nested rule's selector list, with `&` spelled out as CSS Nesting defines it. */
export function nestedIn(parent: string, list: string): string {
  const selectors = partsOf(list, /^,/).map((written) => {
    const text = written.replace(PIECE, (piece) => (piece === '&' ? `:is(${parent})` : piece));
    return text !== written && !/^\s*[>+~]/.test(text) ? text : `:is(${parent}) ${text}`;
  });
  return selectors.join();
}
