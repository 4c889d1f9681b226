import { closeSync, fstatSync, mkdirSync, openSync, readdirSync, readSync } from 'node:fs';
import { renameSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { messageOf } from '../../system/errors.js';
import { hashOf } from '../../system/hash.js';

// A cache file holds copies of some of a step's output, then its contents as JSON, then that JSON's hash and length.
// They are copies and not links, so that damage to the cache cannot reach the store.

type Member = [offset: number, length: number, hash: string];
type Load = (name: string) => Uint8Array;

interface Contents<Data> {
  fingerprint: string;
  data: Data;
  members: Record<string, Member>;
}

const HASH_BYTES = hashOf('').length;
const TRAILER_BYTES = HASH_BYTES + 4;

/** Where a step of the build keeps its cache. Hosts keep this folder of `distDir` between builds, and never deploy it. */
export function cachePath(dist: string, step: 'content' | 'postbuild' | 'html'): string {
  return path.join(dist, 'cache', 'next-negotiate', step);
}

function readAt(fd: number, offset: number, length: number): Buffer {
  const bytes = Buffer.allocUnsafe(length);
  return bytes.subarray(0, readSync(fd, bytes, 0, length, offset));
}

function readContents<Data>(fd: number): Contents<Data> | undefined {
  const end = fstatSync(fd).size - TRAILER_BYTES;
  if (end < 0) return undefined;
  const trailer = readAt(fd, end, TRAILER_BYTES);
  const length = trailer.readUInt32BE(HASH_BYTES);
  const json = length <= end && readAt(fd, end - length, length);
  return json && hashOf(json) === trailer.toString('latin1', 0, HASH_BYTES) ? JSON.parse(String(json)) : undefined;
}

/** What a step leaves for the next build. Whatever is damaged, or has another `fingerprint`, counts as missing. */
export class CacheFile<Data> {
  /** What the last build saved. */
  readonly data?: Data;
  private readonly members = new Map<string, Member>();
  private fd?: number;

  constructor(
    private readonly file: string,
    private readonly fingerprint: string,
  ) {
    try {
      this.fd = openSync(file, 'r');
      const contents = readContents<Data>(this.fd);
      if (contents?.fingerprint !== fingerprint) return;
      this.data = contents.data;
      this.members = new Map(Object.entries(contents.members));
    } catch {
      // The step starts from nothing.
    }
  }

  /** The copy of one of the store's files. */
  read(name: string): Buffer | undefined {
    const member = this.members.get(name);
    const bytes = member && this.fd !== undefined ? readAt(this.fd, member[0], member[1]) : undefined;
    return bytes && hashOf(bytes) === member![2] ? bytes : undefined;
  }

  /**
   * Replaces the file with one that holds `data` and the files of these `names`, which must follow from their content.
   * `load` reads those that it does not hold yet. A failure is only logged.
   */
  save(data: Data, names: Iterable<string>, load: Load, log: (line: string) => void): void {
    const [dir, prefix] = [path.dirname(this.file), `${path.basename(this.file)}-`];
    const scratch = path.join(dir, prefix + process.pid);
    try {
      mkdirSync(dir, { recursive: true });
      // A build that was killed may have left its unfinished file.
      for (const name of readdirSync(dir)) if (name.startsWith(prefix)) rmSync(path.join(dir, name), { force: true });
      this.write(scratch, data, new Set(names), load);
      // Windows cannot replace a file that is open.
      this.close();
      renameSync(scratch, this.file);
    } catch (error) {
      log(`Warning: ${this.file} could not be saved, so the next build does this work again. ${messageOf(error)}`);
    }
  }

  close(): void {
    if (this.fd !== undefined) closeSync(this.fd);
    this.fd = undefined;
  }

  private write(file: string, data: Data, names: Set<string>, load: Load): void {
    const fd = openSync(file, 'w');
    try {
      const members: Record<string, Member> = {};
      let offset = 0;
      for (const name of names) {
        const copy = this.read(name);
        const bytes = copy ?? load(name);
        writeFileSync(fd, bytes);
        members[name] = [offset, bytes.length, copy ? this.members.get(name)![2] : hashOf(bytes)];
        offset += bytes.length;
      }
      const json = Buffer.from(
        JSON.stringify({ fingerprint: this.fingerprint, data, members } satisfies Contents<Data>),
      );
      const trailer = Buffer.alloc(TRAILER_BYTES, hashOf(json));
      trailer.writeUInt32BE(json.length, HASH_BYTES);
      writeFileSync(fd, Buffer.concat([json, trailer]));
    } finally {
      closeSync(fd);
    }
  }
}
