import { createReadStream, existsSync, readFileSync, statSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import path from 'node:path';
import type { Readable } from 'node:stream';
import { inflateRawSync } from 'node:zlib';
import { isMissing } from '../system/errors.js';
import { Container, type Place } from './container.js';
import { ARCHIVE_FILE } from './layout.js';

export const STREAMED_FROM_BYTES = 1024 * 1024;

/**
 * Files up to this size are read synchronously, because the four thread pool trips of an async read cost ten times as
 * much.
 */
const BLOCKING_READ_BYTES = 64 * 1024;

/** Bytes that stay on disk. It has the two members of a `Uint8Array` that a reply needs. */
export interface LargeBody {
  length: number;
  subarray(start: number, end: number): LargeBody;
  stream(): Readable;
}

/** The files of a store, wherever a host keeps them. Each method gives `undefined` for a file that is missing. */
export interface StoreFiles {
  /** The folder or file that holds them. */
  location: string;
  /**
   * Reads synchronously, as a rendering page must. With Cache Components, Next treats a render that waits for the event
   * loop as dynamic, and fails the build.
   */
  read(name: string): Buffer | undefined;
  /** As `read`, without blocking on a long file. */
  load?(name: string): Promise<Buffer | undefined>;
  /** The file, if it is too large to hold in memory. */
  openLarge?(name: string): LargeBody | undefined;
}

/** The index of the archive in which a serverless function gets the store's files, by file name. */
export type ArchiveIndex = Record<string, [Place, deflated: 0 | 1]>;

/** A whole store as one JSON value, by file name. */
export type InlinedFiles = Record<string, string | { base64: string }>;

function partOf(file: string, offset: number, length: number): LargeBody {
  return {
    length,
    subarray: (start, end) => partOf(file, offset + start, end - start),
    stream: () => createReadStream(/* turbopackIgnore: true */ file, { start: offset, end: offset + length - 1 }),
  };
}

/**
 * Reads the files in `dir` and in its archive. `turbopackIgnore` stops Next from tracing the whole app; the build adds
 * these files to the traces itself.
 */
export function folderFiles(dir: string): StoreFiles {
  let archive: Container<ArchiveIndex> | undefined;
  const fileOf = (name: string): string => [dir, name].join(path.sep);
  const sizeOf = (name: string): number | undefined =>
    statSync(/* turbopackIgnore: true */ fileOf(name), { throwIfNoEntry: false })?.size;
  function memberOf(name: string): ArchiveIndex[string] | undefined {
    const file = fileOf(ARCHIVE_FILE);
    if (!archive && existsSync(/* turbopackIgnore: true */ file)) archive = new Container(file);
    return archive?.index[name];
  }

  function read(name: string): Buffer | undefined {
    try {
      return readFileSync(/* turbopackIgnore: true */ fileOf(name));
    } catch (error) {
      if (!isMissing(error)) throw error;
      const [place, deflated] = memberOf(name) ?? [];
      return place && (deflated ? inflateRawSync(archive!.read(place)) : archive!.read(place));
    }
  }
  return {
    location: dir,
    read,
    async load(name) {
      if ((sizeOf(name) ?? 0) <= BLOCKING_READ_BYTES) return read(name);
      return readFile(/* turbopackIgnore: true */ fileOf(name)).catch(() => read(name));
    },
    openLarge(name) {
      const size = sizeOf(name);
      const [offset = 0, length = 0] = size === undefined ? (memberOf(name)?.[0] ?? []) : [0, size];
      if (length < STREAMED_FROM_BYTES) return undefined;
      return partOf(fileOf(size === undefined ? ARCHIVE_FILE : name), offset, length);
    },
  };
}

/** For a host with no disk, which bundles the files with the server's code. */
export function inlinedFiles(location: string, files: InlinedFiles): StoreFiles {
  return {
    location,
    read(name) {
      const file = Object.hasOwn(files, name) ? files[name] : undefined;
      return typeof file === 'string' ? Buffer.from(file) : file && Buffer.from(file.base64, 'base64');
    },
  };
}
