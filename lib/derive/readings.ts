// Keeps what was made of a page's HTML, as bytes. Its trees are many times as large, and live only during a conversion.
import { randomUUID } from 'node:crypto';
import { LRUCache } from 'lru-cache';
import type { StoredFormat } from '../http/formats.js';
import { ownBytes } from '../system/byte-cache.js';
import { variantBodyOf, type VariantBody, type Variants } from './variants.js';

/** The result of converting one HTML document. */
export interface Reading {
  variants: Variants;
  robots?: string;
  /** The first passage of the source that the HTML does not show, if there is one. */
  missing?: string;
  /** If the HTML shows the whole source, a hash of the text that it shows in addition. */
  added?: string;
  /** Whether the page's content is rendered only on the client. */
  browserOnly?: boolean;
}

/** A reading with the formats that have been asked for so far, and no reference to its HTML. */
export interface KeptReading extends Omit<Reading, 'variants'> {
  variants: Omit<Variants, 'body'>;
  bodies: Partial<Record<StoredFormat, VariantBody>>;
}

const MAX_BYTES = 64 * 2 ** 20;
const ENTRY_BYTES = 1000;

function sizeOf({ bodies, ...rest }: KeptReading): number {
  return Object.values(bodies).reduce(
    (sum, { bytes }) => sum + (bytes?.length ?? 0),
    ENTRY_BYTES + 2 * JSON.stringify(rest).length,
  );
}

export class Readings {
  private readonly kept: LRUCache<string, KeptReading>;
  private readonly running = new Map<string, Promise<KeptReading>>();

  constructor(maxSize: number = MAX_BYTES) {
    this.kept = new LRUCache({ maxSize, sizeCalculation: sizeOf });
  }

  /** The reading under `key`, with `formats`. `read` runs unless they are kept. A failure is never kept. */
  async get(key: string, formats: readonly StoredFormat[], read: () => Promise<Reading>): Promise<KeptReading> {
    for (;;) {
      const kept = this.kept.get(key);
      if (kept && formats.every((format) => kept.bodies[format])) return kept;
      const running = this.running.get(key);
      if (!running) break;
      // It may fail because its own reader has hung up.
      await running.catch(() => undefined);
    }
    const running = this.add(key, formats, read).finally(() => this.running.delete(key));
    this.running.set(key, running);
    return running;
  }

  private async add(key: string, formats: readonly StoredFormat[], read: () => Promise<Reading>): Promise<KeptReading> {
    const {
      variants: { body, ...variants },
      ...rest
    } = await read();
    const bodies = { ...this.kept.peek(key)?.bodies };
    for (const format of formats) {
      const made = (bodies[format] ??= await body(format));
      if (made.bytes) made.bytes = ownBytes(made.bytes);
    }
    // A string that was cut from the page would keep all of the page in memory.
    const kept = { ...structuredClone({ ...rest, variants }), bodies };
    this.kept.set(key, kept);
    return kept;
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
