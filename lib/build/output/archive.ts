import { appendFileSync, truncateSync } from 'node:fs';
import { promisify } from 'node:util';
import { deflateRaw } from 'node:zlib';
import { readTable, TRAILER_BYTES, type Table } from '../../store/archive.js';
import { STREAMED_FROM_BYTES } from '../../store/files.js';
import { ARCHIVE_FILE } from '../../store/layout.js';
import type { StoreFolder } from './folder.js';

const AT_ONCE = 64;

/** The files that are named by their content. An index and the prerender record stay files of their own. */
export function isArchived(name: string): boolean {
  return /^data\/[^/]+\//.test(name);
}

/** A large file stays as it is, so that it can be streamed, and in ranges. */
async function packed(bytes: Buffer): Promise<[Buffer, deflated: 0 | 1]> {
  const deflated = bytes.length < STREAMED_FROM_BYTES && (await promisify(deflateRaw)(bytes));
  return deflated && deflated.length < bytes.length ? [deflated, 1] : [bytes, 0];
}

async function append(folder: StoreFolder, names: string[], table: Table, start: number): Promise<void> {
  const file = folder.path(ARCHIVE_FILE);
  const added = names.filter((name) => isArchived(name) && !table[name]);
  let offset = start;
  for (let at = 0; at < added.length; at += AT_ONCE) {
    const batch = added.slice(at, at + AT_ONCE);
    const members = await Promise.all(batch.map((name) => packed(folder.readBytes(name))));
    members.forEach(([bytes, deflated], index) => {
      table[batch[index]!] = [offset, bytes.length, deflated];
      offset += bytes.length;
    });
    appendFileSync(file, Buffer.concat(members.map(([bytes]) => bytes)));
  }
  const [json, trailer] = [Buffer.from(JSON.stringify(table)), Buffer.alloc(TRAILER_BYTES)];
  trailer.writeUInt32BE(json.length);
  appendFileSync(file, Buffer.concat([json, trailer]));
}

/** Puts the store's data into one compressed file, for a host that limits the size of a function. */
export function writeArchive(folder: StoreFolder): Promise<void> {
  folder.write(ARCHIVE_FILE, '');
  return append(folder, folder.list('data'), {}, 0);
}

/** Adds those of `names` that belong in the archive and are not in it yet. */
export function extendArchive(folder: StoreFolder, names: string[]): Promise<void> {
  const { table, end } = readTable(folder.path(ARCHIVE_FILE));
  truncateSync(folder.path(ARCHIVE_FILE), end);
  return append(folder, names, table, end);
}
