import type { Nodes, PhrasingContent } from 'mdast';
import { gfmToMarkdown } from 'mdast-util-gfm';
import { mathToMarkdown } from 'mdast-util-math';
import { toMarkdown, type Handle, type Options, type State, type Unsafe } from 'mdast-util-to-markdown';

// mdast-util-to-markdown, which is remark's writer, with shortcuts that change no output. Most text needs no escape,
// and the library finds that out by trying some seventy patterns on it, twice.

function isBalanced(text: string): boolean {
  let depth = 0;
  const depths = Array.from(text, (each) => (depth += Number(each === '(') - Number(each === ')')));
  return depth === 0 && depths.every((each) => each >= 0 && each < 8);
}

/** `word` has no space, and `isLast` says that no markup is joined to its end. */
function plainAddress(word: string, isLast: boolean, isDestination: boolean): string {
  const without = (text: string, needless: RegExp): string =>
    text.replace(/\\./g, (pair, at: number) => (needless.test(text.slice(at + 1, at + 40)) ? pair[1]! : pair));
  const plain = without(word, isDestination && isBalanced(word) ? /^(?:[()]|&(?!#?\w+;))/ : /^&(?!#?\w+;)/);
  // GFM takes all up to the next space into a bare address, so that must hold no escape at all.
  const bare = without(plain, /^(?:@[\w-]|:\/\/|\.(?=[\w-]+\.\w))/);
  return isLast && !bare.includes('\\') && !/^\d+\./.test(bare) ? bare : plain;
}

/** Agents copy URLs and addresses as they stand, so these lose the escapes that change nothing but whether they link. */
export function keepAddressesPlain(state: State): void {
  const { safe } = state;
  state.safe = (input, config) => {
    const escaped = safe.call(state, input, config);
    if (escaped.length === input?.length) return escaped;
    const isDestination = state.stack.at(-1) === 'destinationRaw';
    return escaped.replace(/\S+/g, (word, at: number) => {
      const isLast = at + word.length < escaped.length || /^[\s|*]?$/.test(config.after ?? '');
      return word.includes('\\') ? plainAddress(word, isLast, isDestination) : word;
    });
  };
}

export const WRITER_OPTIONS: Options = {
  bullet: '-',
  rule: '-',
  // Padding would line the columns up for the eye, at a cost in tokens for every row.
  extensions: [mathToMarkdown(), gfmToMarkdown({ tablePipeAlign: false })],
};

/** A fixed position will do, since none of our handlers reads its line and column. */
const PLACE = { now: { line: 1, column: 1 }, lineShift: 0 };
const NO_TRACKER: ReturnType<State['createTracker']> = {
  current: () => PLACE,
  shift() {},
  move: (value) => value ?? '',
};

export const AT_LINE_START = { ...PLACE, before: '\n', after: '\n' };

/** The patterns that apply inside some constructs, and one search for the character of any. */
interface Scope {
  patterns: Unsafe[];
  any: RegExp;
}

const scopes = new Map<string, Scope>();

function scopeOf(state: State, all: Unsafe[]): Scope {
  const key = state.stack.join();
  let scope = scopes.get(key);
  if (scope) return scope;
  const isIn = (names: Unsafe['inConstruct']): boolean =>
    [names ?? []].flat().some((name) => state.stack.includes(name));
  const patterns = all.filter(
    ({ inConstruct, notInConstruct }) => (!inConstruct?.length || isIn(inConstruct)) && !isIn(notInConstruct),
  );
  const sources = patterns.map((pattern) => {
    const character = `\\u${pattern.character.charCodeAt(0).toString(16).padStart(4, '0')}`;
    const isPlain = Object.keys(pattern).every((name) =>
      /^(character|before|after|atBreak|(in|notIn)Construct|_compiled)$/.test(name),
    );
    if (!isPlain) return character;
    const before = `${pattern.atBreak ? '[\\r\\n][\\t ]*' : ''}(?:${pattern.before ?? ''})`;
    return `${character}(?<=${before}${character})(?=${pattern.after ?? ''})`;
  });
  if (scopes.size > 1000) scopes.clear();
  scopes.set(key, (scope = { patterns, any: new RegExp([...new Set(sources), '\\\\'].join('|'), 'g') }));
  return scope;
}

function skipSafeText(state: State): void {
  const { safe, unsafe } = state;
  state.safe = (input, config) => {
    const value = (config.before ?? '') + (input ?? '') + (config.after ?? '');
    const { patterns, any } = scopeOf(state, unsafe);
    const start = (any.lastIndex = config.before?.length ?? 0);
    if (!any.test(value) || any.lastIndex > start + (input?.length ?? 0)) return input ?? '';
    state.unsafe = patterns.filter(({ character }) => value.includes(character));
    const escaped = safe.call(state, input, config);
    state.unsafe = unsafe;
    return escaped;
  };
}

/** Code with nothing in it that needs a longer fence, padding or an escape. */
const PLAIN_CODE = /^(?! )[^`|\r\n]+(?<! )$/;

/** The first character that a node is written with, or `undefined` where only the library can tell. */
function initialOf(node: PhrasingContent): string | undefined {
  if (node.type === 'inlineCode') return '`';
  if (node.type === 'text') return /^(?:[a-z\d,;.:()'"]| [^\r\n]| $)/i.test(node.value) ? node.value[0] : undefined;
  if (node.type !== 'link' || node.children.length === 0) return undefined;
  const [first] = node.children;
  return first!.type === 'text' && node.url.endsWith(first!.value) ? undefined : '[';
}

/** A line with no emphasis is its parts, one after the other. */
function skipPlainLines(state: State): void {
  const { containerPhrasing } = state;
  state.containerPhrasing = (parent, info) => {
    const children = parent.children as PhrasingContent[];
    const initials = children.map(initialOf);
    if (initials.some((initial, at) => !initial && (at > 0 || children[0]!.type !== 'text')))
      return containerPhrasing.call(state, parent, info);
    let { before } = info;
    let line = '';
    for (const [at, child] of children.entries()) {
      const around = { before, after: initials[at + 1] ?? info.after, now: PLACE.now, lineShift: 0 };
      let value: string;
      if (child.type === 'text') value = state.safe(child.value, around);
      else if (child.type === 'inlineCode' && PLAIN_CODE.test(child.value)) value = `\`${child.value}\``;
      else value = state.handle(child, parent, state, around);
      line += value;
      before = value.slice(-1) || before;
    }
    return line;
  };
}

/** The library's state, with which a tree can be written a part at a time. */
export function createWriter(): State {
  let state!: State;
  const take: Handle = (_node: Nodes, _parent, given) => ((state = given), '');
  toMarkdown({ type: 'root', children: [] }, { ...WRITER_OPTIONS, handlers: { root: take } });
  state.createTracker = () => NO_TRACKER;
  skipSafeText(state);
  keepAddressesPlain(state);
  skipPlainLines(state);
  return state;
}
