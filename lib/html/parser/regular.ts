import type { ElementContent } from 'hast';
import { Parser } from 'htmlparser2';
import { BLOCK_TAGS, VOID_TAGS } from '../../document/nodes.js';
import type { Steps } from '../../document/pace.js';
import { checkCount, checkDepth } from '../limits.js';
import { addComment, addText, createElement, setOf } from '../tree.js';
import { CHARACTERS_PER_STEP } from './any.js';

// htmlparser2 is several times faster than parse5, but does not repair markup as a browser does. What React writes
// needs no repair: each element is closed by its own end tag, and stands where HTML's parser leaves it.

const ODD_SYNTAX = /<(?:!(?!--|doctype)|!---?>|\?)|--!>|\0/i;
const ODD_TAGS = setOf(
  'applet basefont bgsound command dir frame frameset image isindex keygen listing nobr noembed noframes plaintext rb rtc xmp',
);
/** The only children of these elements, none of which holds text. */
const CHILDREN = new Map([
  ['html', setOf('head body')],
  ['head', setOf('base link meta noscript script style template title')],
  ['table', setOf('caption colgroup thead tbody tfoot script style template')],
  ['colgroup', setOf('col template')],
  ...['thead', 'tbody', 'tfoot'].map((tag) => [tag, setOf('tr script style template')] as const),
  ['tr', setOf('td th script style template')],
  ['select', setOf('option optgroup')],
  ['optgroup', setOf('option')],
  ['iframe', new Set<string>()],
]);
/** What is in these is text, whatever it looks like. */
const HOLDS_TEXT = setOf('script style textarea title');
const NEEDS_ITS_PARENT = setOf('html head body caption colgroup col thead tbody tfoot tr td th option optgroup');
const FOREIGN =
  setOf(`svg g path circle ellipse rect line polyline polygon text tspan textpath use defs symbol title desc mask
  clippath pattern marker stop lineargradient radialgradient filter math semantics annotation`);

/** An element of one of these kinds would close one of its kind that is open around it, or be kept from opening. */
const KINDS = ['p', 'a', 'button', 'form', 'h1 h2 h3 h4 h5 h6', 'li', 'dd dt', 'rt rp', 'option', 'svg math'];
/** A state has one bit for each kind that is open. */
const OPENS = new Map(KINDS.flatMap((tags, at) => tags.split(' ').map((tag) => [tag, 1 << at])));
const bitOf = (tag: string): number => OPENS.get(tag) ?? 0;
const P = bitOf('p');
const ITEM_OR_TERM = bitOf('li') | bitOf('dd');
const RUBY_TEXT = bitOf('rt');
const OPTION = bitOf('option');
const NOT_HTML = bitOf('svg');

/** The state inside an element, or `undefined` if HTML's parser may do more with it than append it to `parent`. */
function enter(name: string, parent: string, state: number): number | undefined {
  const isForeign = (): boolean => FOREIGN.has(name) || /^(?:fe[a-z]+|m(?!ain|ap|ar|e[nt])[a-z]+)$/.test(name);
  if (state & NOT_HTML) return isForeign() && parent !== 'title' && parent !== 'desc' ? state : undefined;
  const opened = bitOf(name);
  const isPlaced =
    CHILDREN.get(parent)?.has(name) ?? (!NEEDS_ITS_PARENT.has(name) || (name === 'html' && parent === ''));
  if (!isPlaced || HOLDS_TEXT.has(parent) || ODD_TAGS.has(name)) return undefined;
  if (state & (opened | OPTION) || (state & P && BLOCK_TAGS.has(name))) return undefined;
  if (opened === NOT_HTML) return opened;
  if (opened === RUBY_TEXT && parent !== 'ruby') return undefined;
  return (name === 'ul' || name === 'ol' || name === 'dl' ? state & ~ITEM_OR_TERM : state) | opened;
}

/** The same tree as `parseAny` gives, or `undefined` for markup of which that is not certain. */
export function* parseRegular(text: string): Steps<ElementContent[] | undefined> {
  const open = [createElement('')];
  const states = [0];
  let parent = open[0]!;
  let [count, endTags, isRegular, isOver] = [0, 0, !ODD_SYNTAX.test(text), false];
  /** A line end right after `<pre>` or `<textarea>` does not count. */
  let skipsLineEnd = false;
  const parser: Parser = new Parser({
    onopentag(name, attributes, isImplied) {
      const state =
        isImplied || isOver || (name === 'html' && count > 0) ? undefined : enter(name, parent.tagName, states.at(-1)!);
      const isMisread = HOLDS_TEXT.has(name) && text[parser.endIndex - 1] === '/';
      if (!(isRegular &&= state !== undefined && !isMisread)) return;
      checkDepth(open.length);
      checkCount(++count);
      const element = createElement(name, attributes);
      parent.children.push(element);
      open.push((parent = element));
      states.push(state!);
      skipsLineEnd = name === 'pre' || name === 'textarea';
    },
    onclosetag(name, isImplied) {
      const closesItself = VOID_TAGS.has(name) || (states.at(-1) === NOT_HTML && text[parser.endIndex - 1] === '/');
      if (!(isRegular &&= parent.tagName === name && isImplied === closesItself)) return;
      if (!isImplied) endTags++;
      skipsLineEnd = false;
      isOver ||= name === 'body' || name === 'html';
      open.pop();
      states.pop();
      parent = open.at(-1)!;
    },
    ontext(value) {
      if (isOver || CHILDREN.has(parent.tagName)) isRegular &&= !/[^ \t\n\f]/.test(value);
      // htmlparser2 decodes nothing there.
      if (parent.tagName === 'textarea') isRegular &&= !value.includes('&');
      const kept = skipsLineEnd ? value.replace(/^\n/, '') : value;
      if (kept) addText(parent, kept);
      skipsLineEnd = false;
    },
    oncomment(value) {
      isRegular &&= parent.tagName !== 'iframe' && !HOLDS_TEXT.has(parent.tagName);
      addComment(parent, value);
      endTags += value.split('</').length - 1;
      skipsLineEnd = false;
    },
  });
  for (let at = 0; at < text.length && isRegular; at += CHARACTERS_PER_STEP) {
    parser.write(text.slice(at, at + CHARACTERS_PER_STEP));
    yield;
  }
  if (isRegular) parser.end();
  // htmlparser2 passes over an end tag that closes nothing, where a browser may not.
  for (let at = text.indexOf('</'); at >= 0; at = text.indexOf('</', at + 2)) endTags--;
  return isRegular && endTags === 0 && open.length === 1 ? parent.children : undefined;
}
