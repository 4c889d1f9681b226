import { DICTIONARY_CODINGS } from '../../http/dictionary.js';
import { hashOf, hashOfValue } from '../../system/hash.js';
import { CacheFile } from '../output/cache-file.js';
import type { Encoded, Levels, PageFile } from './encode.js';

/** A page's file -> coding -> the hash of that body. */
type Hashes = Record<string, Record<string, string>>;

/** The pages' bodies in the dictionary codings, from one build to the next. The encoder checks each before it is used. */
export class KeptBodies {
  private readonly cache: CacheFile<Hashes>;
  private readonly hashes: Hashes = {};
  private readonly bodies = new Map<string, Uint8Array>();

  constructor(file: string, levels: Levels) {
    this.cache = new CacheFile(file, hashOfValue(levels));
  }

  of(file: string): PageFile {
    const hashes = Object.entries(this.cache.data?.[file] ?? {});
    return { file, kept: Object.fromEntries(hashes.map(([coding, hash]) => [coding, this.cache.read(hash)])) };
  }

  keep(file: string, bodies: Encoded): void {
    for (const [coding, bytes] of bodies) {
      if (!DICTIONARY_CODINGS.some((each) => each === coding)) continue;
      const hash = hashOf(bytes);
      (this.hashes[file] ??= {})[coding] = hash;
      this.bodies.set(hash, bytes);
    }
  }

  save(log: (line: string) => void): void {
    this.cache.save(this.hashes, this.bodies.keys(), (hash) => this.bodies.get(hash)!, log);
  }

  close(): void {
    this.cache.close();
  }
}
