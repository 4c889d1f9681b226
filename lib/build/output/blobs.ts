import { setImmediate } from 'node:timers/promises';
import type { StoredFormat } from '../../http/formats.js';
import type { IndexFile } from '../../indexes/context.js';
import { bodyFile, type Mode } from '../../store/layout.js';
import type { PageRecord, Precompression, StoredFile } from '../../store/types.js';
import { CHEAP, COMPRESSIONS, COMPRESSORS, type Levels } from '../../system/compress.js';
import { hashOf } from '../../system/hash.js';
import type { CacheFile } from './cache-file.js';
import type { StoreFolder } from './folder.js';
import { levelsOf } from './precompression.js';

const MAX_PENDING = 48;

function filesAt(hash: string, levels: Partial<Levels>): string[] {
  const codings = COMPRESSIONS.filter((coding) => coding in levels);
  return [bodyFile(hash, 'identity'), ...codings.map((coding) => bodyFile(hash, coding))];
}

/** The store's files that are named by their content. One that is there already, or in `cache`, is not made again. */
export class Blobs {
  readonly present = new Set<string>();
  /** Those that have been put, or that `has` has found. */
  readonly used = new Set<string>();
  /** Set it before the first body is stored. */
  precompression: Precompression = 'all';
  private readonly pending = new Set<Promise<unknown>>();

  constructor(
    readonly folder: StoreFolder,
    private readonly mode: Mode,
    private readonly cache?: Pick<CacheFile<unknown>, 'read'>,
  ) {
    this.scan();
  }

  /** Takes note of the files in the folder, which another thread may have written. */
  scan(): void {
    for (const name of ['data', 'encoded', 'modules'].flatMap((each) => this.folder.list(each))) this.present.add(name);
  }

  /** Whether the store has all of these files, once those that it lacks have been restored from the cache. */
  has(names: string[]): boolean {
    for (const name of names.filter((each) => !this.present.has(each))) {
      const cached = this.cache?.read(name);
      if (!cached) return false;
      this.folder.write(name, cached);
      this.present.add(name);
    }
    for (const name of names) this.used.add(name);
    return true;
  }

  /** The names of a page's formats, in every coding that is stored. */
  filesOfBodies(bodies: PageRecord['bodies']): string[] {
    return Object.entries(bodies).flatMap(([format, { hash }]) =>
      filesAt(hash, levelsOf(this.precompression, format as StoredFormat)),
    );
  }

  /** The same for an index or an asset. */
  filesOfFile({ hash, compressed }: Pick<StoredFile, 'hash' | 'compressed'>): string[] {
    return filesAt(hash, compressed ? levelsOf(this.precompression, 'file') : {});
  }

  put(name: string, content: string | Uint8Array): void {
    if (!this.present.has(name)) this.folder.write(name, content);
    this.present.add(name);
    this.used.add(name);
  }

  /** Stores a format of a page, and returns its hash. */
  putBody(text: string, format: StoredFormat): string {
    return this.putEncoded(Buffer.from(text), levelsOf(this.precompression, format));
  }

  /** Stores an index or an asset, and returns its hash. */
  putFile(bytes: Uint8Array, compressed: boolean): string {
    return this.putEncoded(bytes, compressed ? levelsOf(this.precompression, 'file', bytes.length) : {});
  }

  putIndexes(files: IndexFile[]): Record<string, StoredFile> {
    const put = (text: string): string => this.putFile(Buffer.from(text), true);
    return Object.fromEntries(
      files.map(({ path, text, ...headers }) => [path, { hash: put(text), compressed: true, ...headers }]),
    );
  }

  /** Yields so that finished compressions are written, and waits while more than `limit` are pending. */
  async waitForWrites(limit = MAX_PENDING): Promise<void> {
    await setImmediate();
    while (this.pending.size > limit) await Promise.race(this.pending);
  }

  flush(): Promise<void> {
    return this.waitForWrites(0);
  }

  private putEncoded(bytes: Uint8Array, levels: Partial<Levels>): string {
    const hash = hashOf(bytes);
    this.put(bodyFile(hash, 'identity'), bytes);
    const missing = COMPRESSIONS.filter((coding) => coding in levels && !this.has([bodyFile(hash, coding)]));
    for (const coding of missing) {
      const name = bodyFile(hash, coding);
      this.present.add(name);
      this.used.add(name);
      const job: Promise<unknown> = COMPRESSORS[coding](bytes, (this.mode === 'dev' ? CHEAP : levels)[coding]!)
        .then((encoded) => this.folder.write(name, encoded))
        .then(() => this.pending.delete(job));
      // A job that fails stays pending, and so throws when it is waited for.
      job.catch(() => undefined);
      this.pending.add(job);
    }
    return hash;
  }
}
