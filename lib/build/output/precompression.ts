import type { StoredFormat } from '../../http/formats.js';
import type { Precompression } from '../../store/types.js';
import { BEST, FAST, type Levels } from '../../system/compress.js';

/** A site with more pages than this, counting each language, is a large one. */
export const LARGE_SITE_PAGES = 150;

/** Indexes and assets above this size are compressed at a faster level. */
const LARGE_FILE = 128 * 1024;

/**
 * zstd is not at its best level, which takes three times as long to save 4%. Clients that accept it usually get Brotli
 * anyway.
 */
const EVERY_CODING: Levels = { ...BEST, zstd: 10 };
/** Brotli 10 takes half the time of 11, and makes prose 4% larger. At level 9 it would be 13% larger. */
const LARGE_SITE_MARKDOWN: Partial<Levels> = { br: 10, gzip: 9 };

/** `hasHook` is false where the host runs no response hook, which alone can send an encoded body. */
export function precompressionFor(pages: number, hasHook: boolean): Precompression {
  return !hasHook ? 'none' : pages > LARGE_SITE_PAGES ? 'markdown' : 'all';
}

/** The codings in which a page's format, or an index or text asset of `size` bytes, is stored, with their levels. */
export function levelsOf(
  precompression: Precompression,
  kind: StoredFormat | 'file',
  size: number = 0,
): Partial<Levels> {
  if (precompression === 'none') return {};
  // A large site keeps every coding of these, since they are few and long.
  if (kind === 'file') return size > LARGE_FILE ? FAST : EVERY_CODING;
  if (precompression === 'all') return EVERY_CODING;
  return kind === 'markdown' ? LARGE_SITE_MARKDOWN : {};
}
