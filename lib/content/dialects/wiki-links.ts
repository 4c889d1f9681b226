import type { Construct, Extension, State, TokenType } from 'micromark-util-types';
import type { Node } from '../../document/nodes.js';

const [BANG, PARENTHESIS, OPEN, CLOSE] = [33, 40, 91, 93];
const TYPE = 'wikiLink' as TokenType;
const MAX_LENGTH = 300;

/**
 * A wiki link has a letter in it, and nothing that would make it an array, a shell's `[[ test ]]` or marked-up text.
 */
const WIKI_LINK = /^!?\[\[(?![\s"'^])(?=.*\p{L})((?:[^[\]*`<{$\\]|\\\|)+)\]\]$/u;

const wikiLink: Construct = {
  tokenize(effects, ok, nok) {
    let written = '';
    const after: State = (code) => {
      const inner = WIKI_LINK.exec(written)?.[1];
      // `[[1]](url)` and `[[note]]` with a definition of `[note]` are links of markdown's own.
      const isOwn = code === PARENTHESIS || this.parser.defined.includes(inner?.toUpperCase() ?? '');
      if (inner === undefined || isOwn) return nok(code);
      effects.exit(TYPE);
      return ok(code);
    };
    const inside: State = (code) => {
      if (code === null || code < 0 || written.length > MAX_LENGTH) return nok(code);
      const isOpening = /^!?\[?$/.test(written) && !(written === '' && code === BANG);
      if (isOpening !== (code === OPEN)) return nok(code);
      written += String.fromCharCode(code);
      effects.consume(code);
      return code === CLOSE && written.endsWith(']]') ? after : inside;
    };
    return (code) => {
      effects.enter(TYPE);
      return inside(code);
    };
  },
};

export const wikiLinks: Extension = { text: { [BANG]: wikiLink, [OPEN]: wikiLink } };

export function readWikiLink(source: string): Pick<Node, 'value' | 'props'> {
  const written = source.replaceAll('\\|', '|');
  const [target, words] = written.replace(/^!?\[\[|\]\]$/g, '').split(/\|(.*)/, 2);
  const [name, heading] = target!.split(/#(.*)/, 2).map((part) => part.trim());
  const value = words?.trim() || [name, heading].filter(Boolean).join(' > ');
  return { value, props: { written, name, heading, words } };
}
