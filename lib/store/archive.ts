import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import path from 'node:path';
import { inflateRawSync } from 'node:zlib';
import { isMissing } from '../system/errors.js';
import { ARCHIVE_FILE } from './layout.js';

// An archive is its members' bytes, then a `Table` as JSON, then the table's length in four bytes.

export type Member = [offset: number, length: number, deflated: 0 | 1];

/** By the name that each has as a file of the store. */
export type Table = Record<string, Member>;

export const TRAILER_BYTES = 4;

function readAt(descriptor: number, offset: number, length: number): Buffer {
  const bytes = Buffer.allocUnsafe(length);
  if (readSync(descriptor, bytes, 0, length, offset) < length)
    throw new Error(`next-negotiate: ${ARCHIVE_FILE} is cut short. Build and deploy again.`);
  return bytes;
}

function withFile<Result>(file: string, use: (descriptor: number) => Result): Result {
  const descriptor = openSync(/* turbopackIgnore: true */ file, 'r');
  try {
    return use(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

/** `end` is where the members end. */
export function readTable(file: string): { table: Table; end: number } {
  return withFile(file, (descriptor) => {
    const trailer = fstatSync(descriptor).size - TRAILER_BYTES;
    const length = readAt(descriptor, trailer, TRAILER_BYTES).readUInt32BE();
    const end = trailer - length;
    return { table: JSON.parse(String(readAt(descriptor, end, length))) as Table, end };
  });
}

/** Reads the archive in which a serverless function gets the store's files. A missing archive reads as empty. */
export class Archive {
  readonly file: string;
  private table?: Table;

  constructor(storeDir: string) {
    this.file = [storeDir, ARCHIVE_FILE].join(path.sep);
  }

  member(name: string): Member | undefined {
    try {
      this.table ??= readTable(this.file).table;
    } catch (error) {
      if (!isMissing(error)) throw error;
      this.table = {};
    }
    return this.table[name];
  }

  read(name: string): Buffer | undefined {
    const member = this.member(name);
    if (!member) return undefined;
    const [offset, length, deflated] = member;
    const bytes = withFile(this.file, (descriptor) => readAt(descriptor, offset, length));
    return deflated ? inflateRawSync(bytes) : bytes;
  }
}
