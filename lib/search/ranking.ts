import type { Wanted } from './vocabulary.js';

/**
 * A page as term numbers. Its fields come in pairs: the title and the description, and then each section's heading and
 * text.
 */
export type Fields = number[][];

export interface Ranked {
  /** The page's place among those given. */
  page: number;
  /** 0 is the title and description, and the sections follow. */
  section: number;
  score: number;
  /** How many of the query's words the page lacks, not counting stop words. */
  missing: number;
}

/** BM25F (Robertson and Zaragoza, 2009): how soon repeats stop counting, how much length counts, and the fields' weights. */
const PAGE = { k: 3, b: 0.6, title: 8, description: 2, heading: 3, share: 0.55 };
const SECTION = { k: 1.4, b: 0.7, title: 2, description: 0.5, heading: 3 };
const HEADING_B = 0.5;
/** Two words of the query count as a further word where they stand this close. */
const PAIR = { weight: 0.4, after: 3, before: 2 };
/** A page is left out if it scores under this share of the best one. */
const MIN_SHARE = 0.3;

/** Calls `visit` with each position at which something occurs, and how well it fits there. */
type Occurrences = (visit: (position: number, fit: number) => void) => void;

function saturate(count: number, k: number): number {
  return (count * (k + 1)) / (count + k);
}

/** What a match counts for in each of some texts, which is less in a long one. */
function byLength(lengths: number[], b: number): number[] {
  const mean = lengths.reduce((sum, each) => sum + each, 0) / lengths.filter(Boolean).length || 1;
  return lengths.map((length) => 1 / (1 - b + (b * length) / mean));
}

/** A positional index of pages. It scores each section together with the page that it is on. */
export class Ranking {
  /** By position in all the text: the term, and the field that it is in. A section's fields are 2n and 2n + 1. */
  private readonly termAt: Uint32Array;
  private readonly fieldAt: Uint32Array;
  /** The positions of term n are those from `starts[n]` up to `starts[n + 1]`. */
  private readonly positions: Uint32Array;
  private readonly starts: Uint32Array;
  private readonly pageOf: number[];
  private readonly firstSection = [0];
  /** By field: what a match counts for towards its page, and towards its section. */
  private readonly forPage: number[] = [];
  private readonly forSection: number[] = [];

  constructor(pages: Fields[], termCount: number) {
    const fields = pages.flat();
    const total = fields.reduce((sum, { length }) => sum + length, 0);
    [this.termAt, this.fieldAt, this.positions] = [
      new Uint32Array(total),
      new Uint32Array(total),
      new Uint32Array(total),
    ];
    const { termAt, positions } = this;
    fields.reduce((at, field, number) => {
      termAt.set(field, at);
      this.fieldAt.fill(number, at, at + field.length);
      return at + field.length;
    }, 0);
    const starts = (this.starts = new Uint32Array(termCount + 1));
    for (let at = 0; at < total; at++) starts[termAt[at]!]!++;
    for (let term = 1; term <= termCount; term++) starts[term]! += starts[term - 1]!;
    for (let at = total - 1; at >= 0; at--) positions[--starts[termAt[at]!]!] = at;

    this.pageOf = pages.flatMap((page, number) => Array<number>(page.length / 2).fill(number));
    const ofPage = byLength(
      pages.map((page) => page.reduce((sum, { length }) => sum + length, 0)),
      PAGE.b,
    );
    const ofText = byLength(
      fields.map(({ length }, at) => (at % 2 ? length : 0)),
      SECTION.b,
    );
    const ofHeading = byLength(
      fields.map(({ length }, at) => (at % 2 ? 0 : length)),
      HEADING_B,
    );
    for (const [number, page] of pages.entries()) {
      const first = this.forPage.length;
      this.firstSection.push((first + page.length) / 2);
      this.forPage.push(PAGE.title * ofHeading[first]!, PAGE.description);
      this.forSection.push(SECTION.title * ofHeading[first]!, SECTION.description);
      for (let at = first + 2; at < first + page.length; at += 2) {
        this.forPage.push(PAGE.heading * ofPage[number]!, ofPage[number]!);
        this.forSection.push(SECTION.heading * ofHeading[at]!, ofText[at + 1]!);
      }
    }
  }

  /** The pages that have any of the words, best first, each with its best section unless its title has them all. */
  rank(wanted: Wanted[], takes: (page: number) => boolean): Ranked[] {
    const { pageOf, firstSection, fieldAt, forPage, forSection } = this;
    const pageCount = firstSection.length - 1;
    const [pageScores, inPage] = [new Float32Array(pageCount), new Float32Array(pageCount)];
    const [sectionScores, inSection] = [new Float32Array(pageOf.length), new Float32Array(pageOf.length)];
    /** By page: how many of the words it has, and how many of them its title has. */
    const found = new Map<number, number>();
    const inTitle = new Uint8Array(pageCount);

    const add = (occurrences: Occurrences, weight: number, role?: Wanted['role']): void => {
      const [having, titled]: [number[], Set<number>] = [[], new Set()];
      occurrences((position, fit) => {
        const field = fieldAt[position]!;
        const page = pageOf[field >> 1]!;
        if (inPage[page] === 0) having.push(page);
        if (field === 2 * firstSection[page]!) titled.add(page);
        inPage[page]! += fit * forPage[field]!;
        inSection[field >> 1]! += fit * forSection[field]!;
      });
      const worth = weight * Math.log(1 + (pageCount - having.length + 0.5) / (having.length + 0.5));
      for (const page of having) {
        if (role === 'word' || role === 'whole') found.set(page, (found.get(page) ?? 0) + Number(role === 'word'));
        if (role === 'word' && titled.has(page)) inTitle[page]!++;
        pageScores[page]! += worth * saturate(inPage[page]!, PAGE.k);
        // The title and description count for every section.
        const top = firstSection[page]!;
        for (let at = top; at < firstSection[page + 1]!; at++)
          sectionScores[at]! += worth * saturate(inSection[top]! + (at > top ? inSection[at]! : 0), SECTION.k);
      }
      inPage.fill(0);
      inSection.fill(0);
    };
    for (const { terms, weight, role } of wanted) add(this.occurrencesOf(terms), weight, role);
    const words = wanted.filter(({ role }) => role === 'word');
    for (const [at, { terms, weight }] of words.slice(1).entries())
      add(this.pairsOf(words[at]!.terms, terms), PAIR.weight * Math.min(words[at]!.weight, weight));

    const ranked: Ranked[] = [];
    found.forEach((count, page) => {
      if (!takes(page)) return;
      const scores = sectionScores.subarray(firstSection[page], firstSection[page + 1]);
      const best = scores.reduce((most, each) => Math.max(most, each));
      const score = PAGE.share * pageScores[page]! + (1 - PAGE.share) * best;
      const section = inTitle[page] === words.length ? 0 : scores.indexOf(best);
      ranked.push({ page, section, score, missing: words.length - count });
    });
    ranked.sort((a, b) => b.score - a.score);
    return ranked.filter(({ score }) => score >= ranked[0]!.score * MIN_SHARE);
  }

  private occurrencesOf(terms: Wanted['terms']): Occurrences {
    return (visit) => {
      for (const [term, fit] of terms)
        for (let at = this.starts[term]!; at < this.starts[term + 1]!; at++) visit(this.positions[at]!, fit);
    };
  }

  private pairsOf(first: Wanted['terms'], second: Wanted['terms']): Occurrences {
    const { termAt, fieldAt } = this;
    const fits = new Float32Array(this.starts.length);
    for (const [term, fit] of second) fits[term] = fit;
    return (visit) =>
      this.occurrencesOf(first)((position, fit) => {
        let best = 0;
        for (let at = position - PAIR.before; at <= position + PAIR.after; at++)
          if (at !== position && fieldAt[at] === fieldAt[position]) best = Math.max(best, fits[termAt[at]!]!);
        if (best > 0) visit(position, fit * best);
      });
  }
}
