import type { Node, Role } from '../document/nodes.js';
import type { Text } from '../document/types.js';
import { squeeze } from '../html/tree.js';
import { fold } from './fold.js';

/**
 * One thing that a source's stored formats say. A string is a block's text, which a page shows as one run and in the
 * source's order.
 */
export type Passage = string | Panel | Unordered;

export type Unordered =
  /** Text that an app puts where it likes: a component's title, a footnote. */
  | [kind: 'aside', text: string]
  /** The library's own words. A page may show them. */
  | [kind: 'supplied', text: string]
  /** The start or the end of a component that has no rule. */
  | [kind: 'unruled', text: '']
  | [kind: 'link', url: string, title?: string]
  | [kind: 'image', url: string, alt: string, title?: string]
  | [kind: 'embed', url: string];

/** A tab or an accordion, which may be missing from the HTML until it is opened. */
export type Panel = [kind: 'panel', label: string, content: Passage[]];

/** Plain JSON. */
export type Passages = Passage[];

/** In a passage's text, TeX stands between these. */
export const TEX_START = '\uE010';
export const TEX_END = '\uE011';

/** Put at either end of a passage's text where a component splits its block, so the page's text may go on there. */
export const CUT = '\u2060';

/** The passages read since a `mark` node opened a role. */
interface Scope {
  role?: Role;
  passages: Passage[];
  label?: string;
  /** It holds text in a component that may withhold it, so a shown label does not mean that the text is shown. */
  guarded?: boolean;
}

const LINES = new Set(['paragraph', 'heading', 'tableCell']);

const isText = (passage: Passage): passage is string => typeof passage === 'string';
const aside = (passage: Passage): Passage => (isText(passage) ? ['aside', passage] : passage);

function wordsOf(node: Node): string {
  return node.value ?? node.children?.map(wordsOf).join('') ?? '';
}

/** Each link, then its content. Emphasis is no difference. */
function flatten(nodes: Node[]): Node[] {
  return nodes.flatMap((node) =>
    node.children ? [...(node.type === 'link' ? [node] : []), ...flatten(node.children)] : node,
  );
}

function close({ role, passages, label, guarded }: Scope, outer: Scope): Passage[] {
  outer.guarded ||=
    guarded || ((role === 'wrapper' || role === 'unruled') && passages.some((each) => each[0] !== 'unruled'));
  if (role === 'unruled') return [['unruled', ''], ...passages, ['unruled', '']];
  if (role === 'supplied' || role === 'embed')
    return passages.map((each) => (isText(each) ? ['supplied', each] : each));
  if (role === 'label' && outer.role === 'panel' && !outer.label && passages.filter(isText).length === 1) {
    outer.label = passages.find(isText);
    return passages.filter((passage) => !isText(passage));
  }
  if (role === 'label' || role === 'aside') return passages.map(aside);
  if (role === 'panel' && label) return guarded ? [aside(label), ...passages] : [['panel', label, passages]];
  return passages;
}

/** All that a source's stored formats say below the title, for `judge`. */
export function passagesOf({ markdown, marked }: Text): Passages {
  const scopes: Scope[] = [{ passages: [] }];
  const add = (passage: Passage): void => void scopes.at(-1)!.passages.push(passage);
  let run = '';

  function endRun(): void {
    if (fold(run)) add(squeeze(run));
    run = '';
  }

  function mark(role: Role | undefined): void {
    endRun();
    if (role) return void scopes.push({ role, passages: [] });
    if (scopes.length > 1) close(scopes.pop()!, scopes.at(-1)!).forEach(add);
  }

  function addLink(node: Node): void {
    const { url = '', title } = node;
    if (scopes.at(-1)!.role === 'embed') return add(['embed', url]);
    // Where the text is the URL, to show the one is to show the other.
    const isSpeltOut = ['', 'mailto:', 'http://'].some((scheme) => scheme + wordsOf(node) === url);
    if (title) add(['link', url, title]);
    else if (!isSpeltOut) add(['link', url]);
  }

  function readInline(node: Node): void {
    const { type, value = ' ', url = '', alt, title } = node;
    if (type === 'link') return addLink(node);
    if (type === 'image' || type === 'footnoteReference') endRun();
    else run += type === 'inlineMath' ? TEX_START + value + TEX_END : value;
    if (type === 'image') add(title ? ['image', url, alt ?? '', title] : ['image', url, alt ?? '']);
  }

  function readLine(nodes: Node[]): void {
    const first = nodes.findIndex(({ type, identifier }) => type !== 'mark' || !identifier);
    const last = nodes.findLastIndex(({ type, identifier }) => type !== 'mark' || identifier);
    nodes.forEach((node, at) => {
      if (node.type !== 'mark') return readInline(node);
      const cut = at >= first && at <= last ? CUT : '';
      run += cut;
      mark(node.identifier as Role | undefined);
      run = cut;
    });
  }

  function read({ type, value = '', children = [] }: Node): void {
    if (type === 'footnoteDefinition') mark('aside');
    run = type === 'math' ? TEX_START + value + TEX_END : value;
    if (LINES.has(type)) readLine(flatten(children));
    else children.forEach(read);
    if (type === 'footnoteDefinition') mark(undefined);
    endRun();
  }

  read((marked ?? markdown) as Node);
  while (scopes.length > 1) mark(undefined);
  return scopes[0]!.passages;
}
