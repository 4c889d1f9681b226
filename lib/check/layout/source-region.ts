import type { Element } from 'hast';
import { attribute, named } from '../../html/tree.js';
import { isContainer, PROSE } from '../../shown/added.js';
import { isSentence, lettersOf } from '../read/words.js';
import { DISTINCT, indexesOf, type FoundBlock } from './find-blocks.js';
import type { WordIndex, Word } from './word-index.js';
import type { Allowance, Source } from './source.js';

// An app puts more around a source's text: a byline, an avatar, tags, links to other posts. The formats may lack these.

const BYLINE = /author|byline|\bbio\b|\bmeta\b/i;

export type Severity = 'error' | 'warning' | undefined;

/** The part of a page that holds its source's text. */
export class SourceRegion {
  /** The innermost element around it. */
  private readonly container: Element | undefined;
  private readonly range: [number, number];

  constructor(
    private readonly page: WordIndex,
    blocksFound: FoundBlock[],
    private readonly source: Source,
    private readonly allowance: Allowance,
    private readonly metas: string[],
  ) {
    const found = blocksFound.slice(1).filter(({ place }) => place);
    const distinct = found.filter(({ words }) => words.length >= DISTINCT);
    const indexes = (distinct.length > 0 ? distinct : found)
      .flatMap(({ place }) => indexesOf(place!))
      .sort((a, b) => a - b);
    const [first = 0, last = -1] = [indexes[0], indexes.at(-1)];
    const holds = (element: Element): boolean => page.rangeOf(element)[1] > last && isContainer(element.tagName);
    this.container = last < 0 ? undefined : page.closest(page.words[first]!.element, holds);
    this.range = [page.words[first]?.start ?? 0, page.words[last]?.end ?? 0];
  }

  /** Whether an element stands amid the source's text. */
  surrounds(element: Element): boolean {
    const start = this.page.words[this.page.rangeOf(element)[0]]?.start ?? Infinity;
    return (
      start > this.range[0] &&
      start < this.range[1] &&
      Boolean(this.page.closest(element, (each) => PROSE.has(each.tagName)))
    );
  }

  /** Whether it is an error, a warning or nothing that a format lacks `lacking`, which are words of `block`. */
  severityOfLoss(lacking: Word[], block: Word[]): Severity {
    const { page } = this;
    const within = (test: (element: Element) => boolean): boolean => Boolean(page.closest(lacking[0]!.element, test));
    const inContainer = within((each) => each === this.container);
    if (
      this.allowance.passages.has(lettersOf(block)) &&
      (inContainer || block.length >= DISTINCT) &&
      !this.isMeta(block)
    )
      return 'error';
    const plain = lacking.filter(
      ({ element }) => !page.closest(element, ({ tagName }) => ['a', 'form', 'label', 'time', 'sup'].includes(tagName)),
    );
    if (lettersOf(plain) === '' || this.allowance.supplied.some((text) => lettersOf(text) === lettersOf(lacking)))
      return undefined;
    const isProse = isSentence(page.reading.prose, plain, 12);
    const isAmid = lacking[0]!.start >= this.range[0] && lacking[0]!.start <= this.range[1];
    // A component's own words, such as a callout's kind or a file's name, are a label.
    if (isAmid)
      return isProse || (lacking.length < block.length && within((each) => PROSE.has(each.tagName)))
        ? 'error'
        : undefined;
    if (!isProse || this.isMeta(block) || this.isByline(block)) return undefined;
    return inContainer ? 'error' : within(named('article')) ? 'warning' : undefined;
  }

  private isMeta(block: Word[]): boolean {
    return [...this.metas, this.source.title, this.source.description ?? ''].some(
      (text) => lettersOf(text) === lettersOf(block),
    );
  }

  private isByline(block: Word[]): boolean {
    const names = (element: Element): string =>
      ['className', 'rel', 'itemProp'].map((name) => attribute(element, name)).join(' ');
    const marks = (element: Element): boolean =>
      element === this.container || ['time', 'address'].includes(element.tagName) || BYLINE.test(names(element));
    const marked = block.some(
      ({ element }) => ![undefined, this.container].includes(this.page.closest(element, marks)),
    );
    return (
      marked || (block.length < 30 && this.source.authors.some((name) => lettersOf(block).includes(lettersOf(name))))
    );
  }
}
