import { mkdirSync, renameSync, rmSync } from 'node:fs';
import path from 'node:path';
import { appendIndex, appendMember, Container, type Place } from '../../store/container.js';
import { messageOf } from '../../system/errors.js';
import { hashOf } from '../../system/hash.js';
import { pathsUnder } from '../../system/walk.js';

interface Contents<Data> {
  fingerprint: string;
  data: Data;
  /** Some of the step's output. They are copies and not links, so that damage to the cache cannot reach the store. */
  members: Record<string, [Place, hash: string]>;
}

/** Where a step of the build keeps its cache. Hosts keep this folder of `distDir` between builds, and never deploy it. */
export function cachePath(dist: string, step: 'content' | 'postbuild' | 'html'): string {
  return path.join(dist, 'cache', 'next-negotiate', step);
}

/** What a step leaves for the next build. Whatever is damaged, or has another `fingerprint`, counts as missing. */
export class CacheFile<Data> {
  /** What the last build saved. */
  readonly data?: Data;
  private container?: Container<Contents<Data>>;

  constructor(
    private readonly file: string,
    readonly fingerprint: string,
  ) {
    try {
      this.container = new Container(file);
      if (this.container.index.fingerprint === fingerprint) this.data = this.container.index.data;
      else this.close();
    } catch {
      // The step starts from nothing.
    }
  }

  /** The copy of one of the store's files. */
  read(name: string): Buffer | undefined {
    const [place, hash] = this.container?.index.members[name] ?? [];
    const bytes = place && this.container!.read(place);
    return bytes && hashOf(bytes) === hash ? bytes : undefined;
  }

  /**
   * Replaces the file with one that holds `data` and the files of these `names`. A failure is only logged. While the
   * cache is open, a name that it holds is copied from it, and so must follow from the content. `load` reads the rest.
   */
  save(data: Data, names: Iterable<string>, load: (name: string) => Uint8Array, log: (line: string) => void): void {
    const dir = path.dirname(this.file);
    const scratch = `${this.file}-${process.pid}`;
    try {
      mkdirSync(dir, { recursive: true });
      // A build that was killed may have left its unfinished file.
      for (const left of pathsUnder(dir)) if (left.startsWith(`${this.file}-`)) rmSync(left, { force: true });
      const members: Contents<Data>['members'] = {};
      for (const name of new Set(names)) {
        const bytes = this.read(name) ?? load(name);
        members[name] = [appendMember(scratch, bytes), hashOf(bytes)];
      }
      appendIndex(scratch, { fingerprint: this.fingerprint, data, members } satisfies Contents<Data>);
      // Windows cannot replace a file that is open.
      this.close();
      renameSync(scratch, this.file);
    } catch (error) {
      log(`Warning: ${this.file} could not be saved, so the next build does this work again. ${messageOf(error)}`);
    }
  }

  close(): void {
    this.container?.close();
    this.container = undefined;
  }
}
