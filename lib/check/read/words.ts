// How every comparison in `check` and `audit` splits text into words and blocks.

/** A token has the style of the piece of text in which it starts. */
interface Style {
  /** Decoration, which another format may have or lack: a list's number, a table's rule. */
  optional?: boolean;
  struck?: boolean;
}

export interface Token extends Style {
  key: string;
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

export function keysOf(items: { key: string }[]): string[] {
  return items.map(({ key }) => key);
}

/** The keys with no spaces between them. */
export function joinKeys(items: { key: string }[]): string {
  return keysOf(items).join('');
}

export function requiredOf(tokens: Token[]): Token[] {
  return tokens.filter(({ optional }) => !optional);
}

/** The words without symbols and in lower case, for comparisons that must allow for a converter or a style sheet. */
export function plainWords(tokens: Token[], keeps: (key: string) => boolean = isWord): Token[] {
  return tokens.filter(({ key }) => keeps(key)).map((token) => ({ ...token, key: token.key.toLowerCase() }));
}

/** Letters and digits alone, in lower case and with no spaces. */
export function lettersOf(text: string | Token[]): string {
  const written = (typeof text === 'string' ? text : joinKeys(text)).normalize('NFKC');
  return written.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '');
}

/** Groups tokens by their paragraph, heading or cell. With `all`, a group also ends where that has another token. */
export function blocksOf(tokens: Token[], all: Token[] = tokens): Token[][] {
  const chosen = new Set(tokens);
  const blocks: Token[][] = [];
  all.forEach((token, at) => {
    if (!chosen.has(token)) return;
    if (chosen.has(all[at - 1]!) && all[at - 1]!.block === token.block) blocks.at(-1)!.push(token);
    else blocks.push([token]);
  });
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
  private pieces: [end: number, style: Style][] = [];
  private block = 0;

  write(text: string, style: Style = {}): void {
    this.pending += clean(text);
    this.pieces.push([this.pending.length, style]);
  }

  /** Writes words that are never joined to the words on either side. */
  writeApart(text: string, optional: boolean = false): void {
    this.finish();
    this.write(text, { optional });
    this.finish();
  }

  endBlock(): void {
    this.writeApart('\n');
    this.block++;
  }

  /** Ends the last word, and returns all that was written. */
  finish(): Prose {
    const { prose, pieces, block } = this;
    let at = 0;
    for (const { 0: word, index } of this.pending.matchAll(TOKEN)) {
      while (pieces[at]![0] <= index) at++;
      const { optional, struck } = pieces[at]![1];
      const start = prose.text.length + index;
      prose.tokens.push({ key: word.replace('−', '-'), optional, struck, start, end: start + word.length, block });
    }
    prose.text += this.pending;
    [this.pending, this.pieces] = ['', []];
    return prose;
  }
}

export function proseOf(text: string): Prose {
  const writer = new ProseWriter();
  writer.write(text);
  return writer.finish();
}
