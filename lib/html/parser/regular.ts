import type { ElementContent } from 'hast';
import { Parser } from 'htmlparser2';
import { BLOCK_TAGS, VOID_TAGS } from '../../document/nodes.js';
import type { Steps } from '../../document/pace.js';
import { checkCount, checkDepth } from '../limits.js';
import { setOf } from '../tree.js';
import { addComment, addText, CHARACTERS_PER_STEP, createElement } from './nodes.js';

// htmlparser2 is several times faster than parse5, but does not repair markup as a browser does. What React writes
// needs no repair: each element is closed by its own end tag, and stands where HTML's parser leaves it.

const ODD_SYNTAX = /<(?:!(?!--|doctype)|!---?>|\?)|--!>|\0/i;
const ODD_TAGS = setOf(
  'applet basefont bgsound command dir frame frameset image isindex keygen listing nobr noembed noframes plaintext rb rtc xmp',
);
/** The only children of these elements, none of which holds text. */
const CHILDREN = new Map(
  Object.entries({
    html: 'head body',
    head: 'base link meta noscript script style template title',
    table: 'caption colgroup thead tbody tfoot script style template',
    colgroup: 'col template',
    thead: 'tr script style template',
    tbody: 'tr script style template',
    tfoot: 'tr script style template',
    tr: 'td th script style template',
    select: 'option optgroup',
    optgroup: 'option',
    iframe: '',
  }).map(([name, children]) => [name, setOf(children)]),
);
/** What is in these is text, whatever it looks like. */
const HOLDS_TEXT = setOf('script style textarea title');
const NEEDS_ITS_PARENT = setOf('html head body caption colgroup col thead tbody tfoot tr td th option optgroup');
const FOREIGN =
  setOf(`svg g path circle ellipse rect line polyline polygon text tspan textpath use defs symbol title desc mask
  clippath pattern marker stop lineargradient radialgradient filter math semantics annotation`);

/** What is open around an element, and would be closed by it or keep it from opening. */
const [P, A, BUTTON, FORM, HEADING, ITEM, TERM, RUBY_TEXT, OPTION, NOT_HTML] = [1, 2, 4, 8, 16, 32, 64, 128, 256, 512];
const OPENS = new Map(
  Object.entries({
    p: P,
    a: A,
    button: BUTTON,
    form: FORM,
    li: ITEM,
    dd: TERM,
    dt: TERM,
    rt: RUBY_TEXT,
    rp: RUBY_TEXT,
  }),
);
for (const level of '123456') OPENS.set(`h${level}`, HEADING);

/** The state inside an element, or `undefined` if HTML's parser may do more with it than append it to `parent`. */
function enter(name: string, parent: string, state: number): number | undefined {
  const isForeign = (): boolean => FOREIGN.has(name) || /^(?:fe[a-z]+|m(?!ain|ap|ar|e[nt])[a-z]+)$/.test(name);
  if (state & NOT_HTML) return isForeign() && parent !== 'title' && parent !== 'desc' ? state : undefined;
  const opened = OPENS.get(name) ?? 0;
  const isPlaced =
    CHILDREN.get(parent)?.has(name) ?? (!NEEDS_ITS_PARENT.has(name) || (name === 'html' && parent === ''));
  if (
    !isPlaced ||
    HOLDS_TEXT.has(parent) ||
    ODD_TAGS.has(name) ||
    state & (opened | OPTION) ||
    (state & P && BLOCK_TAGS.has(name))
  )
    return undefined;
  if (name === 'svg' || name === 'math') return NOT_HTML;
  if (name === 'option') return OPTION;
  if (opened === RUBY_TEXT && parent !== 'ruby') return undefined;
  return (name === 'ul' || name === 'ol' || name === 'dl' ? state & ~(ITEM | TERM) : state) | opened;
}

/** The same tree as `parseAny` gives, or `undefined` for markup of which that is not certain. */
export function* parseRegular(text: string): Steps<ElementContent[] | undefined> {
  const open = [createElement('', {})];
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
