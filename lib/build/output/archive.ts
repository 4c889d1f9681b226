import { truncateSync } from 'node:fs';
import { promisify } from 'node:util';
import { deflateRaw } from 'node:zlib';
import { pMapIterable } from 'p-map';
import { appendIndex, appendMember, Container } from '../../store/container.js';
import { STREAMED_FROM_BYTES, type ArchiveIndex } from '../../store/files.js';
import { ARCHIVE_FILE } from '../../store/layout.js';
import type { StoreFolder } from './folder.js';

/** The files that are named by their content. An index and the prerender record stay files of their own. */
export function isArchived(name: string): boolean {
  return /^data\/[^/]+\//.test(name);
}

/** Adds those of `names` that belong in the archive and are not in it yet. */
export async function extendArchive(folder: StoreFolder, names: string[]): Promise<void> {
  const archive = new Container<ArchiveIndex>(folder.path(ARCHIVE_FILE));
  const { file, index } = archive;
  archive.close();
  truncateSync(file, archive.end);
  async function pack(name: string): Promise<[name: string, Buffer, deflated: 0 | 1]> {
    const bytes = folder.readBytes(name);
    // A large file stays as it is, so that it can be streamed, and in ranges.
    const deflated = bytes.length < STREAMED_FROM_BYTES && (await promisify(deflateRaw)(bytes));
    return deflated && deflated.length < bytes.length ? [name, deflated, 1] : [name, bytes, 0];
  }
  const added = names.filter((name) => isArchived(name) && !index[name]);
  for await (const [name, bytes, deflated] of pMapIterable(added, pack, { concurrency: 64 }))
    index[name] = [appendMember(file, bytes), deflated];
  appendIndex(file, index);
}

/** Puts the store's data into one compressed file, for a host that limits the size of a function. */
export function writeArchive(folder: StoreFolder): Promise<void> {
  folder.remove(ARCHIVE_FILE);
  appendIndex(folder.path(ARCHIVE_FILE), {});
  return extendArchive(folder, folder.list('data'));
}
