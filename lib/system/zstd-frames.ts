const MAGIC = 0xfd2fb528;
const SKIPPABLE = 0x184d2a5;
const RLE_BLOCK = 1;

/** The largest window that RFC 9659 allows. A decoder allocates whatever window a frame's header states. */
const MAX_WINDOW = 8 * 1024 * 1024;

export interface Frame {
  bytes: Uint8Array;
  /** Whether any block has content. */
  filled: boolean;
  /** The decoded size that the header states, or 0. */
  stated: number;
}

/** Splits a zstd stream by its headers (RFC 8878 §3.1). Throws if it is none, is cut short or has too large a window. */
export function* framesOf(bytes: Uint8Array): Generator<Frame> {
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
    yield { bytes: bytes.subarray(start, at), filled, stated };
  } while (at < bytes.length);
}
