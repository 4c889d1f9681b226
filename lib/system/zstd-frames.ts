const MAGIC = 0xfd2fb528;
const SKIPPABLE = 0x184d2a5;
const RLE_BLOCK = 1;

/** The largest window that RFC 9659 allows. A decoder allocates whatever window a frame's header states. */
const MAX_WINDOW = 8 * 1024 * 1024;

/**
 * Splits a zstd stream by its headers (RFC 8878 §3.1), and has `decode` undo each frame that is not empty. Gives
 * `undefined` past `limit` bytes. Throws if it is no such stream, is cut short or has too large a window.
 */
export function decodeFrames(
  bytes: Uint8Array,
  limit: number,
  decode: (frame: Uint8Array, room: number) => Uint8Array,
): Buffer | undefined {
  const parts: Uint8Array[] = [];
  let room = limit;
  let at = 0;
  const skip = (length: number): void => {
    if ((at += length) > bytes.length) throw new Error('the zstd frame is cut short');
  };
  const take = (length: number): number => {
    skip(length);
    return bytes.subarray(at - length, at).reduceRight((value, byte) => value * 256 + byte, 0);
  };
  do {
    const start = at;
    const magic = take(4);
    if (magic >>> 4 === SKIPPABLE) {
      skip(take(4));
      continue;
    }
    if (magic !== MAGIC) throw new Error('it is no zstd frame');
    const flags = take(1);
    const oneSegment = (flags >> 5) & 1;
    const window = oneSegment ? 0 : take(1);
    if (2 ** (10 + (window >> 3)) * (1 + (window & 7) / 8) > MAX_WINDOW) throw new Error('its window is over 8 MB');
    skip([0, 1, 2, 4][flags & 3]!);
    const stated = take([oneSegment, 2, 4, 8][flags >> 6]!) + (flags >> 6 === 1 ? 256 : 0);
    let filled = false;
    for (let last = false; !last;) {
      const block = take(3);
      last = (block & 1) === 1;
      filled ||= block >> 3 > 0;
      skip(((block >> 1) & 3) === RLE_BLOCK ? 1 : block >> 3);
    }
    skip(flags & 4);
    if (stated > room) return undefined;
    if (!filled && stated === 0) continue;
    parts.push(decode(bytes.subarray(start, at), room));
    if ((room -= parts.at(-1)!.length) < 0) return undefined;
  } while (at < bytes.length);
  return Buffer.concat(parts);
}
