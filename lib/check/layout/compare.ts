import type { Element, Root } from 'hast';
import { POINTER_LINK_TEXT, pointerWords } from '../../formats/pointer.js';
import type { Selectors } from '../../html/selectors.js';
import { attribute, has, named, squeeze, textOf } from '../../html/tree.js';
import type { Passages } from '../../shown/index.js';
import type { Subject } from '../app/subject.js';
import type { Hunk } from '../compare/align.js';
import { quote, type Difference } from '../compare/difference.js';
import { describeHunk, textHunks } from '../compare/text.js';
import { blocksOf, lengthOf, lettersOf, requiredOf } from '../read/words.js';
import { SourceRegion, type Severity } from './source-region.js';
import { spellOutStyles } from './styles.js';
import { compareMarkup } from './markup.js';
import { indexesOf, BlockFinder, type FoundBlock } from './find-blocks.js';
import { prepare } from './prepare.js';
import { WordIndex, type Word } from './word-index.js';
import { allowanceOf, excuseNotation, type Allowance, type Source } from './source.js';
import { hasTex, isNotes, Regions } from './regions.js';

export interface Comparison {
  errors: Difference[];
  warnings: Difference[];
  /** Characters that both have, and those of the page that the format may lack and does. */
  compared: number;
  excused: number;
  /** The part of `excused` that is interface inside the element that should hold the content. */
  excusedInContent: number;
  /** How many words of the page's content are not in a link. */
  proseWords: number;
}

/** Only a paragraph with at least this many words must keep its place in the order. */
const ORDERED = 8;

/** Compares markdown with a page in the app's own layout. */
export class LayoutComparison {
  private readonly page: WordIndex;
  private readonly regions: Regions;
  private readonly allowance: Allowance | undefined;

  /** With a `source`, the formats are that source's. With none, they are made from the HTML. */
  constructor(
    private readonly subject: Subject,
    selectors: Selectors,
    private readonly source: Source | undefined,
    passages: Passages | undefined,
  ) {
    const { root } = subject.page;
    prepare(root);
    if (!source) spellOutStyles(root, subject.labels);
    this.page = new WordIndex(root, 'page');
    this.regions = new Regions(this.page, root, selectors);
    this.allowance = passages && allowanceOf(passages, lettersOf(this.page.words));
  }

  compare(tree: Root): Comparison {
    const { page, regions, source, allowance, subject } = this;
    const format = new WordIndex(tree, 'format');
    if (source) excuseNotation(format);
    // A format draws in characters a rating or a trend that the page draws in icons or colours.
    else for (const word of [...format.words, ...page.words]) word.optional ||= /[★⯪☆↑↓]/.test(word.key);
    for (const element of format.elements)
      if (this.isSupplied(element)) for (const word of format.wordsIn(element)) word.optional = true;
    const finder = new BlockFinder(
      page,
      format,
      regions,
      subject.urlKey,
      ({ element }) => !source && regions.isLeftOut(element),
    );
    const blocks = blocksOf(format.words).filter((words) => words.some(({ optional }) => !optional));
    // A title that comes from the head is looked for last, so that it cannot use up the first words of a heading.
    const [title] = blocks;
    const isTitle = (each: Element): boolean => named('h1')(each) && lettersOf(textOf(each)) === lettersOf(title!);
    const isFromHead = title !== undefined && !page.elements.some(isTitle) && this.mayBeAbsent(format, title, 0);
    const blocksFound = finder.findAll(blocks, isFromHead).map((place, index) => ({ words: blocks[index]!, place }));
    const body = source && new SourceRegion(page, blocksFound, source, allowance!, subject.page.metas);
    const pairs = new Map(
      blocksFound.flatMap(({ place }) =>
        [...(place ?? [])].map(([word, at]) => [word, at.map((each) => page.words[each]!)]),
      ),
    );
    const lacking = new Set(page.words.filter((_word, at) => !finder.used[at] && finder.isRequired(at)));
    const added = this.added(format, blocksFound, lacking);
    const lost = this.lost(lacking, body, format, pairs);
    const markup = compareMarkup({
      page,
      format,
      pairs,
      urlKey: subject.urlKey,
      derived: !source,
      labels: allowance?.labels ?? [],
      isContent: (image) => !regions.interfaceAround(image) && (body?.surrounds(image) ?? true),
      unrendered: new Set(
        [...(allowance?.unrenderedUrls ?? []), subject.llmsUrl ?? ''].filter(Boolean).map(subject.urlKey),
      ),
    });
    const skipped = page.words.filter(({ element }) => regions.interfaceAround(element) && regions.isInScope(element));
    const paired = new Set([...pairs.values()].flat());
    const compared = lengthOf([...paired]);
    const of = (severity: Severity): Difference[] =>
      lost.flatMap(([each, difference]) => (each === severity ? difference : []));
    // The app leaves a source's relative link as it is written, and the formats resolve it from the source's own path.
    // That is only a warning.
    const isRelativeLink = ({ message, html, other }: Difference): boolean =>
      Boolean(source) &&
      message === 'a link differs' &&
      !/^([/#?]|[a-z][a-z\d+.-]*:)/i.test(html) &&
      other.startsWith(`${new URL(subject.canonical).origin}/`);
    return {
      errors: [
        ...added,
        ...of('error'),
        ...this.outOfOrder(format, blocksFound),
        ...markup.filter((each) => !isRelativeLink(each)),
      ],
      warnings: [...of('warning'), ...markup.filter(isRelativeLink)],
      compared,
      proseWords: page.words.filter(({ element }, at) => finder.isRequired(at) && !page.closest(element, named('a')))
        .length,
      excusedInContent: lengthOf(skipped.filter((word) => !paired.has(word))),
      excused: Math.max(lengthOf(page.words) - compared, 0),
    };
  }

  /** Whether an element of the markdown holds words that the library writes itself, which the page need not have. */
  private isSupplied(element: Element): boolean {
    const { labels, llmsUrl } = this.subject;
    const shown = this.page.reading;
    if (element.tagName === 'blockquote') {
      const { before, after } = pointerWords(labels);
      return llmsUrl !== undefined && squeeze(textOf(element)) === squeeze(before + POINTER_LINK_TEXT + after);
    }
    if (element.tagName === 'a')
      return (
        has(element, 'dataFootnoteRef') ||
        (textOf(element) === attribute(element, 'href') && !shown.prose.text.includes(textOf(element)))
      );
    if (element.tagName === 'code' && attribute(element, 'className')?.includes('language-math'))
      return this.isDrawn(element);
    if (element.tagName === 'pre')
      return element.children.some((child) => child.type === 'element' && this.isSupplied(child));
    return (
      element.tagName === 'strong' &&
      Boolean(this.allowance?.supplied.some((text) => lettersOf(text) === lettersOf(textOf(element))))
    );
  }

  /** Whether a formula is one that the page draws and does not hold as TeX. */
  private isDrawn(code: Element): boolean {
    if (this.page.reading.maths.includes(squeeze(textOf(code)))) return false;
    return this.page.elements.some(
      (each) => each.tagName === 'mjx-container' || (each.tagName === 'math' && !hasTex(each)),
    );
  }

  /**
   * Whether a block of the markdown may be missing from the page: a title that comes from the head, the source or the
   * path, or the text of a panel that is not rendered.
   */
  private mayBeAbsent(format: WordIndex, words: Word[], index: number): boolean {
    const letters = lettersOf(requiredOf(words));
    if (index === 0 && format.closest(words[0]!.element, named('h1'))) {
      const { page, canonical } = this.subject;
      const titles = [page.title ?? decodeURI(canonical), this.source?.title ?? '', ...page.metas];
      return titles.some((title) => lettersOf(title).includes(letters));
    }
    return Boolean(this.allowance?.unrendered) && this.allowance!.unrendered.includes(letters);
  }

  /**
   * Reports each block of the markdown that the page lacks, beside the most similar block of the page. That block is
   * removed from `lacking`, so that it is not also reported as lost.
   */
  private added(format: WordIndex, blocksFound: FoundBlock[], lacking: Set<Word>): Difference[] {
    const { words: shown, reading } = this.page;
    const candidates = blocksOf([...lacking]);
    let cursor = 0;
    return blocksFound.flatMap(({ words, place }, index) => {
      if (place) cursor = shown[indexesOf(place).at(-1)!]!.end;
      if (place || this.mayBeAbsent(format, words, index)) return [];
      const keys = new Set(words.map(({ key }) => key));
      const shared = (block: Word[]): number => block.filter(({ key }) => keys.has(key)).length;
      const near = candidates.filter(([first]) => first!.start >= cursor && lacking.has(first!)).slice(0, 20);
      const counterpart = near.find((block) => shared(block) * 2 >= Math.max(block.length, words.length)) ?? [];
      for (const word of counterpart) lacking.delete(word);
      const left = { ...reading.prose, tokens: counterpart, end: counterpart.at(-1)?.end ?? cursor };
      const right = { ...format.reading.prose, tokens: words, end: words.at(-1)!.end };
      const hunks = textHunks(left, right);
      const whole: Hunk = { left: [0, counterpart.length], right: [0, words.length] };
      return (hunks.length > 0 ? hunks : [whole]).map((hunk) => describeHunk(left, right, hunk, reading.hidden));
    });
  }

  private lost(
    lacking: Set<Word>,
    body: SourceRegion | undefined,
    format: WordIndex,
    pairs: Map<Word, Word[]>,
  ): [Severity, Difference][] {
    const spelled = new Map(
      [...pairs].flatMap(([word, all]) => all.map((counterpart) => [counterpart, word] as const)),
    );
    let cursor = 0;
    return blocksOf(this.page.words).flatMap((all): [Severity, Difference][] => {
      const block = all.filter(({ optional, element }) => !optional && !this.regions.interfaceAround(element));
      const words = block.filter((word) => lacking.has(word));
      for (const word of all) if (word.start < (words[0]?.start ?? Infinity)) cursor = spelled.get(word)?.end ?? cursor;
      if (words.length === 0) return [];
      const html = quote(this.page.reading.prose, words[0]!.start, words.at(-1)!.end);
      const other = quote(format.reading.prose, cursor, cursor);
      return [
        [
          body ? body.severityOfLoss(words, block) : 'error',
          { aspect: 'text', message: 'text is missing', html, other },
        ],
      ];
    });
  }

  private outOfOrder(format: WordIndex, blocksFound: FoundBlock[]): Difference[] {
    const spelling = blocksFound.map(({ words }) => lettersOf(words));
    const counts = new Map<string, number>();
    for (const letters of spelling) counts.set(letters, (counts.get(letters) ?? 0) + 1);
    let last = -1;
    return blocksFound.flatMap(({ words, place }, index): Difference[] => {
      if (!place || index === 0 || words.length < ORDERED || counts.get(spelling[index]!)! > 1) return [];
      const found = indexesOf(place).map((at) => this.page.words[at]!);
      const mayMove = (element: Element): boolean =>
        isNotes(element) || ['caption', 'figcaption'].includes(element.tagName);
      if (
        this.regions.interfaceAround(found[0]!.element) ||
        this.page.closest(found[0]!.element, mayMove) ||
        format.closest(words[0]!.element, isNotes)
      )
        return [];
      const isBack = found[0]!.start < last;
      last = found[0]!.start;
      const [html, other] = [
        quote(this.page.reading.prose, found[0]!.start, found.at(-1)!.end),
        quote(format.reading.prose, words[0]!.start, words.at(-1)!.end),
      ];
      return isBack ? [{ aspect: 'text', message: 'text is out of order', html, other }] : [];
    });
  }
}
