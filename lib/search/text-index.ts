import { setImmediate } from 'node:timers/promises';
import type { AnonymousPage, Variants } from '../derive/variants.js';
import type { Store } from '../store/read.js';
import { loadLanguage, type Language } from './language.js';
import { createRanking, type Fields, type Ranked, type Ranking } from './ranking.js';
import { readSection, sectionsOf } from './sections.js';
import { Vocabulary } from './vocabulary.js';
import { wordsOf } from './words.js';

interface Entry {
  path: string;
  /** The hash of the markdown that was indexed. */
  hash: string;
  fields: Fields;
}

/** A page that a query found. */
export interface Match extends Entry, Omit<Ranked, 'page'> {
  /** The terms that stand for the query's words, each with that word's number. */
  terms: Map<string, number>;
}

/** The texts of a page's `Fields`. */
async function textsOf(store: Store, path: string, variants: Variants): Promise<string[]> {
  const { title, description = '', tags } = variants.meta;
  const sections = (await sectionsOf(store, variants)).map(readSection);
  // Many apps give all their pages one `<title>`.
  const h1 = variants.hints?.heading ?? '';
  const head = [title.includes(h1) ? title : `${title}\n${h1}`, [description, ...tags, path].join('\n')];
  return [...head, ...sections.flatMap(({ heading, text }) => [heading, text])];
}

/** The words of one language's pages. */
export class TextIndex {
  private data: { terms: string[]; entries: Entry[] };
  /** Made for the first query after a change. */
  private engine?: { vocabulary: Vocabulary; rank: Ranking };
  private language?: Promise<Language>;

  /** Opens an index from the result of `save`, or makes an empty one. */
  constructor(
    private readonly locale: string,
    saved?: string,
  ) {
    this.data = saved ? JSON.parse(saved) : { terms: [], entries: [] };
  }

  save(): string {
    return JSON.stringify(this.data);
  }

  /**
   * Updates the index to hold exactly these pages, and no word of any other. It reads only changed ones, and yields to
   * the event loop between them.
   */
  async update(store: Store, pages: Map<string, AnonymousPage>): Promise<this> {
    const known = new Map(this.data.entries.map((entry) => [entry.path, entry]));
    const added = new Map<string, Entry>();
    const numbers = new Map<string, number>();
    const numberOf = (term: string): number => numbers.get(term) ?? numbers.set(term, numbers.size).size - 1;
    for (const [path, { variants }] of pages) {
      const { hash } = await variants.body('markdown');
      if (known.get(path)?.hash === hash) continue;
      const texts = await textsOf(store, path, variants);
      added.set(path, { path, hash, fields: texts.map((text) => wordsOf(text).map(({ term }) => numberOf(term))) });
      await setImmediate();
    }
    if (added.size === 0 && pages.size === known.size) return this;

    const renumbered: number[] = Array(this.data.terms.length);
    const renumber = (old: number): number => (renumbered[old] ??= numberOf(this.data.terms[old]!));
    const keep = (entry: Entry): Entry => ({ ...entry, fields: entry.fields.map((field) => field.map(renumber)) });
    const entries = [...pages.keys()].map((path) => added.get(path) ?? keep(known.get(path)!));
    [this.data, this.engine] = [{ terms: [...numbers.keys()], entries }, undefined];
    return this;
  }

  /** The pages that have any of the words, best first. */
  async find(query: string, takes: (path: string) => boolean, limit: number): Promise<Match[]> {
    const language = await (this.language ??= loadLanguage(this.locale));
    const { terms: all, entries } = this.data;
    const pages = entries.map(({ fields }) => fields);
    this.engine ??= { vocabulary: new Vocabulary(all, language), rank: createRanking(pages, all.length) };
    const wanted = this.engine.vocabulary.read(query);
    const terms = new Map<string, number>();
    for (const [at, word] of wanted.entries())
      if (word.role !== 'stop') for (const id of word.terms.keys()) terms.set(all[id]!, at);
    const ranked = this.engine.rank(wanted, (page) => takes(entries[page]!.path));
    return ranked.slice(0, limit).map((each) => ({ ...entries[each.page]!, ...each, terms }));
  }
}
