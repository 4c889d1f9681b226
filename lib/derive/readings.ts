// Keeps what was made of a page's HTML, as bytes. Its trees are many times as large, and live only during a conversion.
import { randomUUID } from 'node:crypto';
import { LRUCache } from 'lru-cache';
import type { StoredFormat } from '../http/formats.js';
import type { PublicPage } from '../store/prerender-record.js';
import { ownBytes } from '../system/byte-cache.js';
import { variantBodyOf, type VariantBody, type Variants } from './variants.js';

/** The result of converting one HTML document. It says nothing of who gets the page. */
export interface Reading extends Pick<PublicPage, 'meta' | 'whole' | 'hints'> {
  /** Only the formats that have been asked for. Absent if all are those of the page's source. */
  bodies?: Record<StoredFormat, VariantBody>;
  robots?: string;
  /** The first passage of the source that the HTML does not show, if there is one. */
  missing?: string;
  /** If the HTML shows the whole source, a hash of the text that it shows in addition. */
  baseline?: string;
  /** Whether the page's content is rendered only on the client. */
  browserOnly?: boolean;
}

/** Converts the HTML to these formats. */
export type Read = (formats: readonly StoredFormat[]) => Promise<Reading>;

function sizeOf({ bodies, ...rest }: Reading): number {
  const sizes = Object.values(bodies ?? {}).map(({ bytes }) => bytes?.length ?? 0);
  return sizes.reduce((sum, size) => sum + size, 1000 + 2 * JSON.stringify(rest).length);
}

export class Readings {
  private readonly kept = new LRUCache<string, Reading>({ maxSize: 64 * 2 ** 20, sizeCalculation: sizeOf });
  private readonly running = new Map<string, Promise<Reading>>();

  /** The reading under `key`, with `formats`. `read` runs unless they are kept. A failure is never kept. */
  async get(key: string, formats: readonly StoredFormat[], read: Read): Promise<Reading> {
    const kept = this.kept.get(key);
    const lacking = formats.filter((format) => !kept?.bodies![format]);
    if (kept && lacking.length === 0) return kept;
    const running = this.running.get(key);
    // It may fail because its own reader has hung up.
    if (running) return running.catch(() => undefined).then(() => this.get(key, formats, read));
    this.running.set(key, read(lacking));
    try {
      const { bodies, ...rest } = await this.running.get(key)!;
      for (const body of Object.values(bodies!)) body.bytes &&= ownBytes(body.bytes);
      // A string that was cut from the page would keep all of the page in memory.
      const reading = { ...structuredClone(rest), bodies: { ...kept?.bodies, ...bodies! } };
      this.kept.set(key, reading);
      return reading;
    } finally {
      this.running.delete(key);
    }
  }
}

/** Stands for the query in a page's own URL while it is converted, so that one conversion serves every query. */
const ANY_QUERY = `?${randomUUID().replaceAll('-', '')}`;

/** No format escapes these characters in a URL. */
const PLAIN_QUERY = /^\?[\w.%=&+,/-]*[a-z\d]$/i;

/** The query to convert a page with. */
export function queryToConvert(search: string): string {
  return PLAIN_QUERY.test(search) ? ANY_QUERY : search;
}

/** Puts the reader's query where `queryToConvert` left a place for it. */
export function withQuery(variants: Variants, search: string): Variants {
  if (queryToConvert(search) === search) return variants;
  const fill = (text: string): string => text.replaceAll(ANY_QUERY, () => search);
  return {
    ...variants,
    meta: JSON.parse(fill(JSON.stringify(variants.meta))) as Variants['meta'],
    async body(format) {
      const made = await variants.body(format);
      return made.bytes?.includes(ANY_QUERY) ? variantBodyOf(fill(made.bytes.toString()), format) : made;
    },
  };
}
