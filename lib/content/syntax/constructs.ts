import { autolink, htmlFlow, htmlText } from 'micromark-core-commonmark';
import { math } from 'micromark-extension-math';
import type { Code, Construct, Extension, State, TokenType } from 'micromark-util-types';
import { SHORTCODE_LINE } from '../dialects/shortcodes.js';
import { INCLUDE_LINE } from '../include/request.js';

const DOLLAR = 36;
const DASH = 45;
const COLON = 58;
const LESS_THAN = 60;
const LEFT_BRACE = 123;

/** micromark gives line ends codes below -2, and tabs -2 and -1. */
function endsLine(code: Code): boolean {
  return code === null || code < -2;
}

/** Reads to the end of the line, or `limit` characters, and makes one token of it if it fits `pattern`. */
export function restOfLine(type: string, pattern: Pick<RegExp, 'test'>, limit: number): Construct {
  return {
    tokenize(effects, ok, nok) {
      let line = '';
      const inside: State = (code) => {
        if (endsLine(code) || line.length >= limit) {
          effects.exit(type as TokenType);
          return pattern.test(line) ? ok(code) : nok(code);
        }
        line += code! < 0 ? ' ' : String.fromCharCode(code!);
        effects.consume(code);
        return inside;
      };
      return (code) => {
        effects.enter(type as TokenType);
        return inside(code);
      };
    },
  };
}

/** A construct, tried only where the text starts as `pattern` does. It has no name, by which MDX could turn it off. */
function onlyFor(pattern: RegExp, construct: Construct): Construct {
  const lookahead = { ...restOfLine('data', pattern, 9), partial: true };
  return {
    ...construct,
    name: undefined,
    tokenize(effects, ok, nok) {
      return effects.check(lookahead, construct.tokenize.call(this, effects, ok, nok), nok);
    },
  };
}

/** MDX, with what Docusaurus and others accept and MDX itself does not: `{#id}`, `<!-- -->` and `<https://…>`. */
export function tolerant(mdx: Extension): Extension {
  const own = (constructs: Extension['text'], code: number): Construct[] => [constructs![code]!].flat();
  const tags = own(mdx.flow, LESS_THAN).map((tag) => onlyFor(/^<(?!https?:\/\/|mailto:)/, tag));
  const inLine = [onlyFor(/^<!--/, htmlText), onlyFor(/^<(https?:\/\/|mailto:)/, autolink)];
  return {
    ...mdx,
    flow: { ...mdx.flow, [LESS_THAN]: [onlyFor(/^<!--/, htmlFlow), ...tags] },
    text: {
      [LESS_THAN]: [...inLine, ...own(mdx.text, LESS_THAN)],
      [LEFT_BRACE]: [restOfLine('data', /^\{#[^\s{}]+\}\s*$/, 200), ...own(mdx.text, LEFT_BRACE)],
    },
  };
}

/**
 * A line that opens or closes a directive. remark-directive is not used: it reads `a:b` as a directive,
 * and knows neither `:::note Title` nor `::: tip`.
 */
export const colonLines: Extension = {
  flow: {
    [COLON]: restOfLine('colonLine', /^(:{3,} *($|[a-z][\w-]*($|[ [{]))|::[a-z][\w-]*[[{].*[\]}] *$)/i, Infinity),
  },
};

/** A construct that matches a whole line. A line over the length limit never matches. */
function wholeLine(type: string, start: RegExp, pattern: RegExp): Construct {
  const limit = 2000;
  return onlyFor(start, restOfLine(type, { test: (line) => line.length < limit && pattern.test(line) }, limit));
}

const includeLine = wholeLine('includeLine', /^(<<<|-+8<)/, INCLUDE_LINE);

/** The lines of other tools that include a file, or open or close a block. */
export const dialectLines: Extension = {
  flow: {
    [LESS_THAN]: includeLine,
    [DASH]: includeLine,
    [LEFT_BRACE]: wholeLine('shortcodeLine', /^\{(%|\{[<%])/, SHORTCODE_LINE),
  },
};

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

const { flow, text } = math();
const mathText = text![DOLLAR] as Construct;

export const dollarMaths: Extension = {
  flow,
  text: {
    [DOLLAR]: {
      ...mathText,
      tokenize(effects, ok, nok) {
        const start = this.now();
        const after: State = (code) => {
          const span = this.sliceSerialize({ start, end: this.now() });
          return isMaths(span, code !== null && code > 0 ? String.fromCharCode(code) : '') ? ok(code) : nok(code);
        };
        return mathText.tokenize.call(this, effects, after, nok);
      },
    },
  },
};
