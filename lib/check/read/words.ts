// How every comparison in `check` and `audit` splits text into words and blocks.

export interface Token {
  key: string;
  /** Decoration, which another format may have or lack: a list's number, a table's rule. */
  optional: boolean;
  /** Where it is in `Prose.text`. */
  start: number;
  end: number;
  /** Tokens of one paragraph, cell or heading share this number. */
  block: number;
  /** Set on the later parts of a word that `splitAtElementEdges` has cut. */
  joined?: boolean;
}

/** Text as a row of words. */
export interface Prose {
  text: string;
  tokens: Token[];
  /** Offsets where one inline element ends or another begins. A style sheet may put space there. */
  elementEdges: Set<number>;
}

/** Scripts that put no space between words are compared letter by letter. */
const UNSPACED = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}]/u.source;
/** With its sign and separators, so that -5 is not 5 and 1.5 is not 1,5. */
const NUMBER = /(?:(?<![\p{L}\p{N}-])[-−])?\p{N}+(?:[.,:]\p{N}+)*/u.source;
const WORD = `(?:(?!${UNSPACED})[\\p{L}\\p{M}])+`;
/** All but sentence punctuation, quotes and dashes, which typography changes and meaning does not. */
const SYMBOL = /[\p{S}*_#%&@/\\{}[\]!?]/u.source;
export const TOKEN = new RegExp(`${NUMBER}|${UNSPACED}\\p{M}*|${WORD}|${SYMBOL}`, 'gu');

/** Soft hyphens, zero-width characters, direction marks and emoji selectors. */
const INVISIBLE = /\p{Default_Ignorable_Code_Point}/gu;

export function clean(text: string): string {
  // An exponent is a number of its own.
  return text
    .normalize('NFC')
    .replace(INVISIBLE, '')
    .replace(/[²³¹⁰⁴-⁾₀-₎]+/g, (script) => ` ${script.normalize('NFKC')} `);
}

export function keyOf(word: string): string {
  return word.replace('−', '-');
}

export function wordsOf(text: string): string[] {
  return (clean(text).match(TOKEN) ?? []).map(keyOf);
}

export function isWord(key: string): boolean {
  return /[\p{L}\p{N}]/u.test(key);
}

/** Whether `words` stand in `text` as one unbroken run. */
export function containsRun(text: string[], words: string[]): boolean {
  return words.length === 0 || text.some((_, at) => words.every((word, index) => text[at + index] === word));
}

export function keysOf(tokens: Token[]): string[] {
  return tokens.map(({ key }) => key);
}

export function requiredOf(tokens: Token[]): Token[] {
  return tokens.filter(({ optional }) => !optional);
}

/** The number of characters in the tokens that are not optional. */
export function lengthOf(tokens: Token[]): number {
  return requiredOf(tokens).reduce((sum, { key }) => sum + key.length, 0);
}

/** The words without symbols and in lower case, for comparisons that must allow for a converter or a style sheet. */
export function plainWords(tokens: Token[], keeps: (key: string) => boolean = isWord): Token[] {
  return tokens.filter(({ key }) => keeps(key)).map((token) => ({ ...token, key: token.key.toLowerCase() }));
}

/** Letters and digits alone, in lower case and with no spaces. */
export function lettersOf(text: string | Token[]): string {
  const written = typeof text === 'string' ? text : keysOf(text).join('');
  return written
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '');
}

/** Groups tokens by their paragraph, heading or cell. */
export function blocksOf<T extends Token>(tokens: T[]): T[][] {
  const blocks: T[][] = [];
  for (const token of tokens) {
    if (blocks.at(-1)?.[0]!.block === token.block) blocks.at(-1)!.push(token);
    else blocks.push([token]);
  }
  return blocks;
}

/** A sentence has `long` words or more, or ends in a full stop. A label or a byline does neither. */
export function isSentence({ text }: Prose, words: Token[], long: number): boolean {
  return words.length >= long || (words.length >= 3 && /^[.!。]/.test(text.slice(words.at(-1)!.end)));
}

/** Cuts each word that spans elements into its parts, since a style sheet may put space between them. */
export function splitAtElementEdges({ tokens, elementEdges }: Prose): Token[] {
  return tokens.flatMap((token) => {
    const cuts = [0];
    for (let at = 1; at < token.key.length; at++) {
      const isSeparator = /[.,:-]/.test(token.key[at]!) && elementEdges.has(token.start + at + 1);
      const followsOne = /[.,:-]/.test(token.key[at - 1]!) && cuts.at(-1) === at - 1 && at > 1;
      if (elementEdges.has(token.start + at) || isSeparator || followsOne) cuts.push(at);
    }
    return cuts.map((cut, index) => {
      const key = token.key.slice(cut, cuts[index + 1]);
      // At the edge of an element, what looks like a decimal point may be a full stop.
      const optional = token.optional || /^[.,:-]$/.test(key);
      return {
        ...token,
        key,
        optional,
        start: token.start + cut,
        end: token.start + cut + key.length,
        joined: cut > 0,
      };
    });
  });
}
