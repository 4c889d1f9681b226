import { CODINGS, type Coding } from '../http/encoding.js';
import type { LargeBody } from './files.js';
import { bodyFile } from './layout.js';
import type { Store } from './read.js';

export type Body = Uint8Array | LargeBody;

/**
 * The codings in which the store has every body of a kind. `undefined` if it may lack the one that a client prefers,
 * which is then made on first use.
 */
export function storedCodings({ index, prerenderRecord }: Store, kind: 'page' | 'file'): readonly Coding[] | undefined {
  const precompression = prerenderRecord?.precompression ?? index.precompression ?? 'all';
  return precompression === 'all' || (precompression === 'markdown' && kind === 'file') ? CODINGS : undefined;
}

/** As `store.body`, for an index or asset, which may be of any size. */
export async function openBody(store: Store, hash: string, coding: Coding): Promise<Body | undefined> {
  return store.files.openLarge?.(bodyFile(hash, coding)) ?? store.body(hash, coding);
}
