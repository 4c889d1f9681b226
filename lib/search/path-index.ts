import MiniSearch from 'minisearch';
import { fold, wordsOf } from './words.js';

const BOOST = { name: 4, title: 2, folder: 1 };
const MAX_TERMS = 12;
/** A path is suggested if it scores at least this fraction of the best score. */
const NEAR = 0.25;

function termsOf(text: string, kind?: 'query'): string[] {
  return wordsOf(text, kind).flatMap(({ term, parts }) => (parts ? [] : fold(term)));
}

function partsOf(path: string): { folder: string; name: string } {
  const at = path.lastIndexOf('/');
  const name = path.slice(at + 1).replace(/\.[a-z]{2,6}$/i, '');
  // The name is also indexed as one word, to match a URL that omits its hyphens.
  return { folder: path.slice(0, at), name: `${name} ${termsOf(name, 'query').join('')}` };
}

/** Finds the paths that are similar to a missing one, for the suggestions on a 404. */
export class PathIndex {
  private readonly engine = new MiniSearch({
    fields: Object.keys(BOOST),
    tokenize: (text) => [...new Set(termsOf(text))],
    processTerm: (term) => term,
  });

  /** `titles` is by path. A title may be empty. */
  constructor(titles: Map<string, string>) {
    for (const [path, title] of titles) this.engine.add({ id: path, title, ...partsOf(path) });
  }

  /** The nearest first. The last segment counts for most. */
  near(path: string): string[] {
    const { folder, name } = partsOf(path.slice(-200));
    const named = termsOf(name, 'query');
    const wanted = [...new Set([...named, ...termsOf(folder, 'query')])].slice(0, MAX_TERMS);
    const found = this.engine.search('', {
      tokenize: () => wanted,
      boost: BOOST,
      boostTerm: (term) => (named.includes(term) ? 3 : 1),
      prefix: (term) => term.length > 2,
      fuzzy: (term) => term.length > 3 && 0.3,
      maxFuzzy: 3,
    });
    return found.filter(({ score }) => score >= found[0]!.score * NEAR).map(({ id }) => id as string);
  }
}
