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

/** Gives the pages that have any of the words, best first, each with its best section unless its title has them all. */
export type Ranking = (wanted: Wanted[], takes: (page: number) => boolean) => Ranked[];

/** A word or, with `near`, a pair of words. Like a stop word, a pair only adds to a score. */
type Sought = Wanted & { near?: Wanted['terms'] };

function saturate(count: number, k: number): number {
  return (count * (k + 1)) / (count + k);
}

function sum(numbers: number[]): number {
  return numbers.reduce((total, each) => total + each, 0);
}

/** What a match counts for in each of some texts, which is less in a long one. */
function byLength(lengths: number[], b: number): number[] {
  const mean = sum(lengths) / lengths.filter(Boolean).length || 1;
  return lengths.map((length) => 1 / (1 - b + (b * length) / mean));
}

/** A positional index. `fields` are those of all pages, so a section's are 2n and 2n + 1. */
function indexPositions(fields: Fields, termCount: number) {
  const total = sum(fields.map(({ length }) => length));
  /** By position in all the text: the term, and the field that it is in. */
  const termAt = new Uint32Array(total);
  const fieldAt = new Uint32Array(total);
  for (let field = 0, at = 0; field < fields.length; at += fields[field++]!.length) {
    termAt.set(fields[field]!, at);
    fieldAt.fill(field, at, at + fields[field]!.length);
  }
  /** The positions of term n are those from `starts[n]` up to `starts[n + 1]`. */
  const positions = new Uint32Array(total);
  const starts = new Uint32Array(termCount + 1);
  for (let at = 0; at < total; at++) starts[termAt[at]!]!++;
  for (let term = 1; term <= termCount; term++) starts[term]! += starts[term - 1]!;
  for (let at = total - 1; at >= 0; at--) positions[--starts[termAt[at]!]!] = at;

  function fitNear(position: number, fits: Float32Array): number {
    let best = 0;
    for (let at = position - PAIR.before; at <= position + PAIR.after; at++)
      if (at !== position && fieldAt[at] === fieldAt[position]) best = Math.max(best, fits[termAt[at]!]!);
    return best;
  }

  /** Visits the field of each use of the `terms`, with how well it fits. With `near`, one of those must stand close. */
  return ({ terms, near }: Sought, visit: (field: number, fit: number) => void): void => {
    const fits = near && new Float32Array(termCount);
    near?.forEach((fit, term) => (fits![term] = fit));
    for (const [term, fit] of terms)
      for (let at = starts[term]!; at < starts[term + 1]!; at++) {
        const both = fits ? fit * fitNear(positions[at]!, fits) : fit;
        if (both > 0) visit(fieldAt[positions[at]!]!, both);
      }
  };
}

/** Indexes pages, to score each section together with the page that it is on. */
export function createRanking(pages: Fields[], termCount: number): Ranking {
  const fields = pages.flat();
  const forEachUse = indexPositions(fields, termCount);
  const lengthOf = (page: Fields): number => sum(page.map(({ length }) => length));
  const lengthsAt = (side: number): number[] => fields.map(({ length }, at) => (at % 2 === side ? length : 0));
  const ofPage = byLength(pages.map(lengthOf), PAGE.b);
  const ofHeading = byLength(lengthsAt(0), HEADING_B);
  const ofText = byLength(lengthsAt(1), SECTION.b);
  const pageOf = pages.flatMap((page, number) => Array<number>(page.length / 2).fill(number));
  const firstSection = [0];
  /** By field: what a match counts for towards its page, and towards its section. */
  const forPage: number[] = [];
  const forSection: number[] = [];
  for (const [number, page] of pages.entries()) {
    const first = forPage.length;
    firstSection.push((first + page.length) / 2);
    forPage.push(PAGE.title * ofHeading[first]!, PAGE.description);
    forSection.push(SECTION.title * ofHeading[first]!, SECTION.description);
    for (let at = first + 2; at < first + page.length; at += 2) {
      forPage.push(PAGE.heading * ofPage[number]!, ofPage[number]!);
      forSection.push(SECTION.heading * ofHeading[at]!, ofText[at + 1]!);
    }
  }

  return function rank(wanted, takes) {
    const words = wanted.filter(({ role }) => role === 'word');
    const pairs = words.slice(1).map(({ terms: near, weight }, at): Sought => {
      return { terms: words[at]!.terms, near, weight: PAIR.weight * Math.min(words[at]!.weight, weight), role: 'stop' };
    });
    const pageScores = new Float32Array(pages.length);
    const sectionScores = new Float32Array(pageOf.length);
    /** By page: how many of the words it has, and how many of them its title has. */
    const found = new Map<number, number>();
    const inTitle = new Uint8Array(pages.length);
    for (const sought of [...wanted, ...pairs]) {
      const inPage = new Float32Array(pages.length);
      const inSection = new Float32Array(pageOf.length);
      const [having, titled]: [number[], Set<number>] = [[], new Set()];
      forEachUse(sought, (field, fit) => {
        const page = pageOf[field >> 1]!;
        if (inPage[page] === 0) having.push(page);
        if (field === 2 * firstSection[page]!) titled.add(page);
        inPage[page]! += fit * forPage[field]!;
        inSection[field >> 1]! += fit * forSection[field]!;
      });
      const { weight, role } = sought;
      const worth = weight * Math.log(1 + (pages.length - having.length + 0.5) / (having.length + 0.5));
      for (const page of having) {
        if (role !== 'stop') found.set(page, (found.get(page) ?? 0) + Number(role === 'word'));
        if (role === 'word' && titled.has(page)) inTitle[page]!++;
        pageScores[page]! += worth * saturate(inPage[page]!, PAGE.k);
        // The title and description count for every section.
        const top = firstSection[page]!;
        for (let at = top; at < firstSection[page + 1]!; at++)
          sectionScores[at]! += worth * saturate(inSection[top]! + (at > top ? inSection[at]! : 0), SECTION.k);
      }
    }

    const ranked = [...found.keys()].filter(takes).map((page) => {
      const scores = sectionScores.subarray(firstSection[page], firstSection[page + 1]);
      const best = scores.reduce((most, each) => Math.max(most, each));
      const score = PAGE.share * pageScores[page]! + (1 - PAGE.share) * best;
      const section = inTitle[page] === words.length ? 0 : scores.indexOf(best);
      return { page, section, score, missing: words.length - found.get(page)! };
    });
    ranked.sort((a, b) => b.score - a.score);
    return ranked.filter(({ score }) => score >= ranked[0]!.score * MIN_SHARE);
  };
}
