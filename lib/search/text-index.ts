import { setImmediate } from 'node:timers/promises';
import MiniSearch, { type Options, type SearchOptions } from 'minisearch';
import type { AnonymousPage } from '../derive/listed.js';
import type { Store } from '../store/read.js';
import { sectionsOf } from './sections.js';
import { termsOf } from './words.js';

/** A page that a query found. */
export interface Match {
  path: string;
  /** The hash of the markdown that was indexed. */
  hash: string;
  /** The page's terms that matched, each with the query's term that it stands for. */
  terms: Map<string, string>;
}

const BOOST = { title: 8, headings: 3, description: 2, text: 1 };
const MAX_QUERY = { characters: 200, terms: 12 };

/** `termsOf` already normalises terms. MiniSearch clears a replaced page's entries during later queries. */
const OPTIONS: Options = {
  fields: Object.keys(BOOST),
  tokenize: (text) => termsOf(text),
  processTerm: (term) => term,
  autoVacuum: false,
};

/** Single letters are not searched as prefixes, since too many words start with one. A single CJK character is. */
const EXACT: SearchOptions = { boost: BOOST, prefix: (term) => term.length > 1 || term > '\u0e00' };
const LOOSE: SearchOptions = { ...EXACT, fuzzy: (term) => term.length > 3 && 0.25, maxFuzzy: 2 };

/** The words of one language's pages. It holds none of their text. */
export class TextIndex {
  private constructor(
    private readonly engine: MiniSearch,
    private readonly hashes: Map<string, string>,
  ) {}

  /** Opens an index from the result of `save`, or makes an empty one. */
  static open(saved?: string): TextIndex {
    if (!saved) return new TextIndex(new MiniSearch(OPTIONS), new Map());
    const { engine, hashes } = JSON.parse(saved);
    return new TextIndex(MiniSearch.loadJS(engine, OPTIONS), new Map(hashes));
  }

  save(): string {
    return JSON.stringify({ engine: this.engine, hashes: [...this.hashes] });
  }

  /**
   * Updates the index to hold exactly these pages. It reads only changed ones, and yields to the event loop between
   * them.
   */
  async update(store: Store, pages: Map<string, AnonymousPage>): Promise<this> {
    for (const path of this.hashes.keys()) if (!pages.has(path)) this.drop(path);
    for (const [path, { variants }] of pages) {
      const { hash } = await variants.body('markdown');
      if (this.hashes.get(path) === hash) continue;
      const sections = await sectionsOf(store, variants);
      const { title, description = '', tags } = variants.meta;
      this.drop(path);
      this.engine.add({
        id: path,
        title,
        description: [description, ...tags].join('\n'),
        headings: sections.map(({ heading }) => heading).join('\n'),
        text: sections.map(({ text }) => text).join('\n'),
      });
      this.hashes.set(path, hash);
      await setImmediate();
    }
    return this;
  }

  /** Removes every trace of the pages that `update` has dropped, whose words would otherwise be saved. */
  async vacuum(): Promise<void> {
    if (this.engine.dirtCount > 0) await this.engine.vacuum({ batchSize: Infinity });
  }

  /**
   * The pages that have all of the words, best first. With `loosely`, half of the words suffice and typos are allowed.
   */
  find(query: string, loosely: boolean, takes: (path: string) => boolean, limit: number): Match[] {
    const all = termsOf(query.slice(0, MAX_QUERY.characters), 'query');
    const wanted = [...new Set(all)].slice(0, MAX_QUERY.terms);
    if (wanted.length === 0) return [];
    const options: SearchOptions = loosely ? LOOSE : { ...EXACT, combineWith: 'AND' };
    const standsFor = (term: string): [string, string] => [term, wanted.find((each) => term.startsWith(each)) ?? term];
    return this.engine
      .search('', { ...options, tokenize: () => wanted })
      .filter(({ id, queryTerms }) => queryTerms.length >= wanted.length / 2 && takes(id))
      .slice(0, limit)
      .map(({ id, terms }) => ({ path: id, hash: this.hashes.get(id)!, terms: new Map(terms.map(standsFor)) }));
  }

  private drop(path: string): void {
    if (this.hashes.delete(path)) this.engine.discard(path);
  }
}
