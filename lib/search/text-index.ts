import { setImmediate } from 'node:timers/promises';
import type { AnonymousPage } from '../derive/variants.js';
import type { Store } from '../store/read.js';
import { loadLanguage, type Language } from './language.js';
import { Ranking, type Fields, type Ranked } from './ranking.js';
import { readSection, sectionsOf } from './sections.js';
import { Vocabulary } from './vocabulary.js';
import { wordsOf } from './words.js';

/** A page that a query found. */
export interface Match extends Pick<Ranked, 'section' | 'missing'> {
  path: string;
  /** The hash of the markdown that was indexed. */
  hash: string;
  /** The terms that stand for the query's words, each with that word's number. */
  terms: Map<string, number>;
}

interface Entry {
  hash: string;
  fields: Fields;
}

/** The words of one language's pages. */
export class TextIndex {
  private terms: string[] = [];
  private readonly entries = new Map<string, Entry>();
  /** Made for the first query after a change. */
  private engine?: { vocabulary: Vocabulary; ranking: Ranking };
  private language?: Promise<Language>;

  /** Opens an index from the result of `save`, or makes an empty one. */
  constructor(
    private readonly locale: string,
    saved?: string,
  ) {
    if (!saved) return;
    const { terms, pages } = JSON.parse(saved) as { terms: string[]; pages: [string, string, number[][]][] };
    this.terms = terms;
    for (const [path, hash, fields] of pages) this.entries.set(path, { hash, fields });
  }

  save(): string {
    const pages = [...this.entries].map(([path, { hash, fields }]) => [path, hash, fields]);
    return JSON.stringify({ terms: this.terms, pages });
  }

  /**
   * Updates the index to hold exactly these pages, and no word of any other. It reads only changed ones, and yields to
   * the event loop between them.
   */
  async update(store: Store, pages: Map<string, AnonymousPage>): Promise<this> {
    const added = new Map<string, Entry>();
    const numbers = new Map<string, number>();
    const numberOf = (term: string): number => numbers.get(term) ?? numbers.set(term, numbers.size).size - 1;
    for (const [path, { variants }] of pages) {
      const { hash } = await variants.body('markdown');
      if (this.entries.get(path)?.hash === hash) continue;
      const { title, description = '', tags } = variants.meta;
      const sections = (await sectionsOf(store, variants)).map(readSection);
      // Many apps give all their pages one `<title>`.
      const h1 = variants.hints?.heading ?? '';
      const texts = [
        title.includes(h1) ? title : `${title}\n${h1}`,
        [description, ...tags, path].join('\n'),
        ...sections.flatMap(({ heading, text }) => [heading, text]),
      ];
      added.set(path, { hash, fields: texts.map((text) => wordsOf(text).map(({ term }) => numberOf(term))) });
      await setImmediate();
    }
    if (added.size === 0 && pages.size === this.entries.size) return this;

    const renumbered: number[] = Array(this.terms.length);
    const renumber = (old: number): number => (renumbered[old] ??= numberOf(this.terms[old]!));
    const kept = new Map(this.entries);
    this.entries.clear();
    for (const path of pages.keys()) {
      const { hash, fields } = added.get(path) ?? kept.get(path)!;
      this.entries.set(path, { hash, fields: added.has(path) ? fields : fields.map((field) => field.map(renumber)) });
    }
    [this.terms, this.engine] = [[...numbers.keys()], undefined];
    return this;
  }

  /** The pages that have any of the words, best first. */
  async find(query: string, takes: (path: string) => boolean, limit: number): Promise<Match[]> {
    const language = await (this.language ??= loadLanguage(this.locale));
    const entries = [...this.entries];
    const { vocabulary, ranking } = (this.engine ??= {
      vocabulary: new Vocabulary(this.terms, language),
      ranking: new Ranking(
        entries.map(([, { fields }]) => fields),
        this.terms.length,
      ),
    });
    const wanted = vocabulary.read(query);
    const terms = new Map<string, number>();
    for (const [at, word] of wanted.entries())
      if (word.role !== 'stop') for (const id of word.terms.keys()) terms.set(this.terms[id]!, at);
    return ranking
      .rank(wanted, (page) => takes(entries[page]![0]))
      .slice(0, limit)
      .map(({ page, section, missing }) => ({
        path: entries[page]![0],
        hash: entries[page]![1].hash,
        section,
        missing,
        terms,
      }));
  }
}
