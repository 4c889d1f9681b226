import { clean, keyOf, TOKEN, type Prose } from './words.js';

/** Collects text piece by piece. A word may span pieces, as it may span `<b>` and `<span>`. */
export class ProseWriter {
  private readonly prose: Prose = { text: '', tokens: [], elementEdges: new Set() };
  private pending = '';
  private block = 0;
  private readonly captures: string[][] = [];

  get offset(): number {
    return this.prose.text.length + this.pending.length;
  }

  write(text: string): void {
    this.writeUncaptured(text);
    for (const capture of this.captures) capture.push(text);
  }

  /** Writes words that are not part of the text of the heading or link around them. */
  writeUncaptured(text: string): void {
    this.pending += clean(text);
  }

  /** The exact text that `writing` writes. */
  capture(writing: () => void): string {
    this.captures.push([]);
    writing();
    return this.captures.pop()!.join('');
  }

  markElementEdge(): void {
    this.prose.elementEdges.add(this.offset);
  }

  /** Writes words that are never joined to the words on either side. */
  writeApart(text: string, optional: boolean = false): void {
    this.flush(false);
    this.writeUncaptured(text);
    this.flush(optional);
  }

  endBlock(): void {
    this.flush(false);
    this.prose.text += '\n';
    this.block++;
  }

  finish(): Prose {
    this.flush(false);
    return this.prose;
  }

  private flush(optional: boolean): void {
    for (const { 0: word, index } of this.pending.matchAll(TOKEN)) {
      const start = this.prose.text.length + index;
      this.prose.tokens.push({ key: keyOf(word), optional, start, end: start + word.length, block: this.block });
    }
    this.prose.text += this.pending;
    this.pending = '';
  }
}
