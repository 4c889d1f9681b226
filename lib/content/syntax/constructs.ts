import type { Extension as TreeExtension, Handle } from 'mdast-util-from-markdown';
import { autolink, blankLine, htmlFlow, htmlText } from 'micromark-core-commonmark';
import { math } from 'micromark-extension-math';
import type { Code, Construct, Extension, State, TokenizeContext, TokenType } from 'micromark-util-types';
import { SHORTCODE_LINE } from '../dialects/shortcodes.js';
import { INCLUDE_LINE } from '../dialects/includes.js';

/** The longest that each construct may be, so that a long line is not read again at each of its marks. */
const MAX_LENGTH = { headingId: 201, markerLine: 2000, blockOpening: 1002, wikiLink: 300 };

/** Constructs by their first character. */
function startingWith(constructs: Record<string, Construct | Construct[]>): Extension['text'] {
  return Object.fromEntries(Object.entries(constructs).map(([mark, each]) => [mark.charCodeAt(0), each]));
}

/** Reads to the end of the line, or until `isOver`, and makes one token of that if it `fits`. */
function token(
  type: string,
  isOver: (text: string) => boolean,
  fits: (text: string, next: Code, context: TokenizeContext) => boolean,
): Construct {
  return {
    tokenize(effects, ok, nok) {
      let text = '';
      const inside: State = (code) => {
        // micromark gives line ends codes below -2, and tabs -2 and -1.
        if (code === null || code < -2 || isOver(text)) {
          effects.exit(type as TokenType);
          return fits(text, code, this) ? ok(code) : nok(code);
        }
        if (text === '') effects.enter(type as TokenType);
        text += code < 0 ? ' ' : String.fromCharCode(code);
        effects.consume(code);
        return inside;
      };
      return inside;
    },
  };
}

/** The rest of a line. One that reaches `limit` never matches. */
function restOfLine(type: string, pattern: RegExp, limit: number): Construct {
  const isOver = (line: string): boolean => line.length >= limit;
  return token(type, isOver, (line) => !isOver(line) && pattern.test(line));
}

/** A construct, tried only where the text starts as `pattern` does. It has no name, by which MDX could turn it off. */
function onlyFor(pattern: RegExp, construct: Construct): Construct {
  const isOver = (start: string): boolean => start.length >= 9;
  const lookahead = { ...token('data', isOver, (start) => pattern.test(start)), partial: true };
  return {
    ...construct,
    name: undefined,
    tokenize(effects, ok, nok) {
      return effects.check(lookahead, construct.tokenize.call(this, effects, ok, nok), nok);
    },
  };
}

/** MDX, with what Docusaurus and others accept and MDX itself does not: `{#id}`, `<!-- -->` and `<https://…>`. */
export function tolerant({ flow, text, ...mdx }: Extension): Extension {
  const own = (constructs: Extension['text'], mark: string): Construct[] => [constructs![mark.charCodeAt(0)]!].flat();
  const tags = own(flow, '<').map((tag) => onlyFor(/^<(?!https?:\/\/|mailto:)/, tag));
  return {
    ...mdx,
    flow: { ...flow, ...startingWith({ '<': [onlyFor(/^<!--/, htmlFlow), ...tags] }) },
    text: startingWith({
      '<': [onlyFor(/^<!--/, htmlText), onlyFor(/^<(https?:\/\/|mailto:)/, autolink), ...own(text, '<')],
      '{': [restOfLine('data', /^\{#[^\s{}]+\}\s*$/, MAX_LENGTH.headingId), ...own(text, '{')],
    }),
  };
}

/**
 * A line that opens or closes a directive. remark-directive is not used: it reads `a:b` as a directive,
 * and knows neither `:::note Title` nor `::: tip`.
 */
const COLON_LINE = /^(:{3,} *($|[a-z][\w-]*($|[ [{]))|::[a-z][\w-]*[[{].*[\]}] *$)/i;
const includeLine = onlyFor(/^(<<<|-+8<)/, restOfLine('markerLine', INCLUDE_LINE, MAX_LENGTH.markerLine));

const ADMONITIONS =
  'note abstract summary tldr info todo tip hint important success check done question help faq warning caution ' +
  'attention failure fail missing danger error bug example quote cite seealso';

/** Prose may start with `!!!` too, so a kind that is not known needs a title in quotes. */
const OPENING = new RegExp(
  `^(?:(?:!!!|\\?\\?\\?\\+?) *(?:(?:${ADMONITIONS.replaceAll(' ', '|')})(?: .*)?|[\\w -]*".*" *)|===[+!]{0,2} +".+" *)$`,
  'i',
);

const INDENT = 4;

const indent: Construct = {
  partial: true,
  tokenize(effects, ok, nok) {
    let size = 0;
    const inside: State = (code) => {
      // A space, a tab, or a further column that a tab fills.
      if (code !== 32 && code !== -1 && code !== -2) return nok(code);
      if (size++ === 0) effects.enter('linePrefix');
      effects.consume(code);
      if (size < INDENT) return inside;
      effects.exit('linePrefix');
      return ok;
    };
    return inside;
  },
};

/** MkDocs's blocks: a line that opens one, and then its content, four spaces in. */
const indentedBlock: Construct = {
  tokenize(effects, ok, nok) {
    effects.enter('indentedBlock' as TokenType, { _container: true });
    return restOfLine('indentedBlockLine', OPENING, MAX_LENGTH.blockOpening).tokenize.call(this, effects, ok, nok);
  },
  continuation: { tokenize: (effects, ok, nok) => effects.check(blankLine, ok, effects.attempt(indent, ok, nok)) },
  exit: (effects) => void effects.exit('indentedBlock' as TokenType),
};

/** A wiki link has a letter in it, and nothing that would make it an array, a shell's `[[ test ]]` or markup. */
const WIKI_LINK = /^!?\[\[(?![\s"'^])(?=.*\p{L})((?:[^[\]*`<{$\\]|\\\|)+)\]\]$/u;

const wikiLink = token(
  'wikiLink',
  (text) => text.endsWith(']]') || text.length > MAX_LENGTH.wikiLink || !/^!?(\[(\[[^[]*)?)?$/.test(text),
  (text, next, { parser }) => {
    const inner = WIKI_LINK.exec(text)?.[1];
    // `[[1]](url)` and `[[note]]` with a definition of `[note]` are links of markdown's own.
    return inner !== undefined && next !== '('.charCodeAt(0) && !parser.defined.includes(inner.toUpperCase());
  },
);

/** Pandoc's rule, by which prices and shell variables are not maths. */
function isMaths(span: string, next: string): boolean {
  if (span.startsWith('$$')) return true;
  const tex = span.slice(1, -1);
  if (tex.includes('`')) return /^`[^`]+`$/.test(tex);
  if (/\d/.test(next) || (/[/:(,.=_-]$/.test(tex) && /[\w{(]/.test(next))) return false;
  if (tex.startsWith('{') && next === '{') return false;
  const padded = [/^\s/.test(tex), /\s$/.test(tex)];
  return padded.every(Boolean) ? /[\\^_=]/.test(tex) : !padded.some(Boolean);
}

const maths = math();
const anyDollars = maths.text!['$'.charCodeAt(0)] as Construct;

const dollarMaths: Construct = {
  ...anyDollars,
  tokenize(effects, ok, nok) {
    const start = this.now();
    const after: State = (code) => {
      const span = this.sliceSerialize({ start, end: this.now() });
      return isMaths(span, code !== null && code > 0 ? String.fromCharCode(code) : '') ? ok(code) : nok(code);
    };
    return anyDollars.tokenize.call(this, effects, after, nok);
  },
};

/** The syntax beyond GFM and MDX. A `markerLine` includes a file, or opens or closes a block. */
export const dialects: Extension = {
  document: startingWith({ '!': indentedBlock, '?': indentedBlock, '=': indentedBlock }),
  flow: startingWith({
    ':': restOfLine('markerLine', COLON_LINE, Infinity),
    '<': includeLine,
    '-': includeLine,
    '{': onlyFor(/^\{(%|\{[<%])/, restOfLine('markerLine', SHORTCODE_LINE, MAX_LENGTH.markerLine)),
    $: maths.flow!['$'.charCodeAt(0)]!,
  }),
  text: startingWith({ '!': wikiLink, '[': wikiLink, $: dollarMaths }),
};

const close: Handle = function (token) {
  this.exit(token);
};

export const dialectNodes: TreeExtension = {
  enter: {
    markerLine(token) {
      this.enter({ type: 'markerLine', value: this.sliceSerialize(token).trim() } as never, token);
    },
    wikiLink(token) {
      const written = this.sliceSerialize(token).replaceAll('\\|', '|');
      const [target, words] = written.replace(/^!?\[\[|\]\]$/g, '').split(/\|(.*)/, 2);
      const [name, heading] = target!.split(/#(.*)/, 2).map((part) => part.trim());
      const value = words?.trim() || [name, heading].filter(Boolean).join(' > ');
      this.enter({ type: 'wikiLink', value, props: { written, name, heading, words } } as never, token);
    },
    indentedBlock(token) {
      this.enter({ type: 'indentedBlock', children: [] } as never, token);
    },
    indentedBlockLine(token) {
      Object.assign(this.stack.at(-1)!, { label: this.sliceSerialize(token).trim() });
    },
  },
  exit: { markerLine: close, wikiLink: close, indentedBlock: close },
};
