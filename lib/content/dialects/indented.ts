import type { Extension as TreeExtension } from 'mdast-util-from-markdown';
import { blankLine } from 'micromark-core-commonmark';
import type { Construct, Extension, State, TokenType } from 'micromark-util-types';
import { restOfLine } from '../syntax/constructs.js';

// MkDocs's blocks: a line that opens one, and then its content, four spaces in.

const KINDS =
  'note abstract summary tldr info todo tip hint important success check done question help faq warning caution ' +
  'attention failure fail missing danger error bug example quote cite seealso';

/** Prose may start with `!!!` too, so a kind that is not known needs a title in quotes. */
const OPENING = new RegExp(
  `^(?:(?:!!!|\\?\\?\\?\\+?) *(?:(?:${KINDS.replaceAll(' ', '|')})(?: .*)?|[\\w -]*".*" *)|===[+!]{0,2} +".+" *)$`,
  'i',
);

const BLOCK = 'indentedBlock' as TokenType;
const MAX_LINE = 1002;
const INDENT = 4;
const SPACE = 32;

const indent: Construct = {
  partial: true,
  tokenize(effects, ok, nok) {
    let size = 0;
    const inside: State = (code) => {
      // micromark gives a tab the code -2, and -1 to each further column that it fills.
      if (code !== SPACE && code !== -1 && code !== -2) return nok(code);
      if (size++ === 0) effects.enter('linePrefix');
      effects.consume(code);
      if (size < INDENT) return inside;
      effects.exit('linePrefix');
      return ok;
    };
    return inside;
  },
};

const openingLine = restOfLine(
  'indentedBlockLine',
  { test: (line) => line.length < MAX_LINE && OPENING.test(line) },
  MAX_LINE,
);

const block: Construct = {
  tokenize(effects, ok, nok) {
    return (code) => {
      effects.enter(BLOCK, { _container: true });
      return openingLine.tokenize.call(this, effects, ok, nok)(code);
    };
  },
  continuation: { tokenize: (effects, ok, nok) => effects.check(blankLine, ok, effects.attempt(indent, ok, nok)) },
  exit: (effects) => void effects.exit(BLOCK),
};

export const indentedBlocks: Extension = {
  document: Object.fromEntries([...'!?='].map((mark) => [mark.charCodeAt(0), block])),
};

/** An `indentedBlock` node has its opening line as its `label`. */
export const indentedBlockNodes: TreeExtension = {
  enter: {
    indentedBlock(token) {
      this.enter({ type: 'indentedBlock', children: [] } as never, token);
    },
    indentedBlockLine(token) {
      Object.assign(this.stack.at(-1)!, { label: this.sliceSerialize(token).trim() });
    },
  },
  exit: {
    indentedBlock(token) {
      this.exit(token);
    },
  },
};

/** The component that an opening line stands for. */
export function readOpening(line: string): { name: string; props: Record<string, unknown>; title: string } {
  const [, mark, word, rest] = /^(!!!|\?\?\?\+?|===[+!]*) *([\w-]*)(.*)$/.exec(line)!;
  const type = word!.toLowerCase();
  const title = /^[\w -]*"(.*)"$/.exec(rest!)?.[1] ?? rest!.replace(/^ inline( end)?$/, '').trim();
  if (mark === '!!!') return { name: 'Callout', props: type ? { type } : {}, title };
  if (mark!.startsWith('=')) return { name: 'Tab', props: {}, title };
  return {
    name: 'Details',
    props: { open: mark === '???+' },
    title: title || type.replace(/^./, (first) => first.toUpperCase()),
  };
}
