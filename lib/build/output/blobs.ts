import { setImmediate } from 'node:timers/promises';
import { CODINGS } from '../../http/encoding.js';
import { bodyFile, passagesFile, viewFile, type Mode } from '../../store/layout.js';
import type { PageRecord, StoredFile } from '../../store/types.js';
import { BEST, FAST, CHEAP, COMPRESSIONS, COMPRESSORS, type Levels } from '../../system/compress.js';
import { hashOf } from '../../system/hash.js';
import { gzipAndDeflate } from './deflate.js';
import type { StoreFolder } from './folder.js';

/** Indexes and assets above this size are compressed at a faster level. */
const LARGE_FILE = 128 * 1024;
const MAX_PENDING = 48;
/**
 * zstd is not at its best level, which takes three times as long to save 4%. Clients that accept it usually get Brotli
 * anyway.
 */
const STORED: Levels = { ...BEST, zstd: 10 };

export function filesOfPage({ bodies, view, passages }: Pick<PageRecord, 'bodies' | 'view' | 'passages'>): string[] {
  return [
    viewFile(view),
    passagesFile(passages),
    ...Object.values(bodies).flatMap(({ hash }) => filesOfBody({ hash, compressed: true })),
  ];
}

export function filesOfBody({ hash, compressed }: Pick<StoredFile, 'hash' | 'compressed'>): string[] {
  return compressed ? CODINGS.map((coding) => bodyFile(hash, coding)) : [bodyFile(hash, 'identity')];
}

/** The store's files that are named by their content. One that is there already is never made again. */
export class Blobs {
  readonly present: Set<string>;
  private readonly pending = new Set<Promise<void>>();
  private failure?: unknown;

  constructor(
    readonly folder: StoreFolder,
    private readonly mode: Mode,
  ) {
    this.present = new Set(['data', 'encoded', 'modules'].flatMap((name) => folder.list(name)));
  }

  has(names: string[]): boolean {
    return names.every((name) => this.present.has(name));
  }

  put(name: string, content: string | Uint8Array): void {
    if (!this.present.has(name)) this.folder.write(name, content);
    this.present.add(name);
  }

  /** Stores a format of a page, and returns its hash. */
  putBody(text: string): string {
    return this.putEncoded(Buffer.from(text), STORED);
  }

  /** Stores an index or an asset, and returns its hash. */
  putFile(bytes: Uint8Array, compressed: boolean): string {
    return this.putEncoded(bytes, compressed ? (bytes.length > LARGE_FILE ? FAST : STORED) : undefined);
  }

  /** Yields so that finished compressions are written, and waits while more than `limit` are pending. */
  async waitForWrites(limit = MAX_PENDING): Promise<void> {
    await setImmediate();
    while (this.pending.size > limit) await Promise.race(this.pending);
    if (this.failure) throw this.failure;
  }

  flush(): Promise<void> {
    return this.waitForWrites(0);
  }

  private putEncoded(bytes: Uint8Array, levels: Levels | undefined): string {
    const hash = hashOf(bytes);
    this.put(bodyFile(hash, 'identity'), bytes);
    if (!levels) return hash;
    const isSmall = this.mode === 'build' && bytes.length <= LARGE_FILE;
    if (isSmall && !this.has([bodyFile(hash, 'gzip'), bodyFile(hash, 'deflate')])) {
      const { gzip, deflate } = gzipAndDeflate(bytes);
      this.put(bodyFile(hash, 'gzip'), gzip);
      this.put(bodyFile(hash, 'deflate'), deflate);
    }
    for (const coding of COMPRESSIONS) {
      const name = bodyFile(hash, coding);
      if (this.present.has(name)) continue;
      this.present.add(name);
      const job: Promise<void> = COMPRESSORS[coding](bytes, (this.mode === 'dev' ? CHEAP : levels)[coding])
        .then((encoded) => this.folder.write(name, encoded))
        .catch((error) => void (this.failure ??= error))
        .finally(() => this.pending.delete(job));
      this.pending.add(job);
    }
    return hash;
  }
}
