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
}

/** Text as a row of words. */
export interface Prose {
  text: string;
  tokens: Token[];
}

/** Scripts that put no space between words are compared letter by letter. */
const UNSPACED = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}]/u.source;
/** With its sign and separators, so that -5 is not 5 and 1.5 is not 1,5. */
const NUMBER = /(?:(?<![\p{L}\p{N}-])[-−])?\p{N}+(?:[.,:]\p{N}+)*/u.source;
const WORD = `(?:(?!${UNSPACED})[\\p{L}\\p{M}])+`;
/** All but sentence punctuation, quotes and dashes, which typography changes and meaning does not. */
const SYMBOL = /[\p{S}*_#%&@/\\{}[\]!?]/u.source;
const TOKEN = new RegExp(`${NUMBER}|${UNSPACED}\\p{M}*|${WORD}|${SYMBOL}`, 'gu');

/** Soft hyphens, zero-width characters, direction marks and emoji selectors. */
const INVISIBLE = /\p{Default_Ignorable_Code_Point}/gu;

function clean(text: string): string {
  // An exponent is a number of its own.
  return text
    .normalize('NFC')
    .replace(INVISIBLE, '')
    .replace(/[²³¹⁰⁴-⁾₀-₎]+/g, (script) => ` ${script.normalize('NFKC')} `);
}

export function wordsOf(text: string): string[] {
  return keysOf(proseOf(text).tokens);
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

/** What is left of `tokens` when each of `others` has cancelled an equal one. */
export function subtract(tokens: Token[], others: Token[]): Token[] {
  const counts = new Map<string, number>();
  for (const { key } of others) counts.set(key, (counts.get(key) ?? 0) + 1);
  return tokens.filter(({ key }) => counts.set(key, (counts.get(key) ?? 0) - 1).get(key)! < 0);
}

/** Collects text piece by piece. A word may span pieces, as it may span `<b>` and `<span>`. */
export class ProseWriter {
  private readonly prose: Prose = { text: '', tokens: [] };
  private pending = '';
  private block = 0;

  get offset(): number {
    return this.prose.text.length + this.pending.length;
  }

  write(text: string): void {
    this.pending += clean(text);
  }

  /** Writes words that are never joined to the words on either side. */
  writeApart(text: string, optional: boolean = false): void {
    this.flush(false);
    this.write(text);
    this.flush(optional);
  }

  endBlock(): void {
    this.writeApart('\n');
    this.block++;
  }

  finish(): Prose {
    this.flush(false);
    return this.prose;
  }

  private flush(optional: boolean): void {
    for (const { 0: word, index } of this.pending.matchAll(TOKEN)) {
      const start = this.prose.text.length + index;
      this.prose.tokens.push({
        key: word.replace('−', '-'),
        optional,
        start,
        end: start + word.length,
        block: this.block,
      });
    }
    this.prose.text += this.pending;
    this.pending = '';
  }
}

export function proseOf(text: string): Prose {
  const writer = new ProseWriter();
  writer.write(text);
  return writer.finish();
}
