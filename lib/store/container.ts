import { appendFileSync, closeSync, fstatSync, openSync, read, readSync, statSync } from 'node:fs';
import { promisify } from 'node:util';
import { hashOf } from '../system/hash.js';

// A container holds its members' bytes, then an index as JSON, then that JSON's hash and length. The pack of HTML, a
// function's archive and the build's caches are containers, and differ only in their index.

export type Place = [offset: number, length: number];

const HASH_BYTES = 24;
const TRAILER_BYTES = HASH_BYTES + 4;

export function appendMember(file: string, bytes: Uint8Array): Place {
  appendFileSync(file, bytes);
  return [statSync(file).size - bytes.length, bytes.length];
}

/** Ends the container. */
export function appendIndex(file: string, index: object): void {
  const json = Buffer.from(JSON.stringify(index));
  const trailer = Buffer.alloc(TRAILER_BYTES, hashOf(json));
  trailer.writeUInt32BE(json.length, HASH_BYTES);
  appendFileSync(file, Buffer.concat([json, trailer]));
}

/** Keeps the file open, so that a later build cannot take it from a running server. Throws if it is damaged. */
export class Container<Index> {
  readonly index: Index;
  /** Where the members end. */
  readonly end: number;
  private readonly fd: number;

  constructor(readonly file: string) {
    this.fd = openSync(/* turbopackIgnore: true */ file, 'r');
    try {
      const start = fstatSync(this.fd).size - TRAILER_BYTES;
      const trailer = this.read([start, TRAILER_BYTES]);
      this.end = start - trailer.readUInt32BE(HASH_BYTES);
      const json = this.read([this.end, start - this.end]);
      if (hashOf(json) !== trailer.toString('latin1', 0, HASH_BYTES)) this.damaged();
      this.index = JSON.parse(String(json)) as Index;
    } catch (error) {
      this.close();
      throw error;
    }
  }

  read([offset, length]: Place): Buffer {
    if (offset < 0) this.damaged();
    const bytes = Buffer.allocUnsafe(length);
    return readSync(this.fd, bytes, 0, length, offset) === length ? bytes : this.damaged();
  }

  /** As `read`, without blocking. */
  async load([offset, length]: Place): Promise<Buffer> {
    const { bytesRead, buffer } = await promisify(read)(this.fd, Buffer.allocUnsafe(length), 0, length, offset);
    return bytesRead === length ? buffer : this.damaged();
  }

  close(): void {
    closeSync(this.fd);
  }

  private damaged(): never {
    throw new Error(`${this.file} is damaged or cut short`);
  }
}
