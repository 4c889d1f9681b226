import type { Coding } from '../http/encoding.js';
import type { LargeBody } from './files.js';
import { bodyFile } from './layout.js';
import type { Store } from './read.js';

export type Body = Uint8Array | LargeBody;

/** As `store.body`, for an index or asset, which may be of any size. */
export async function openBody(store: Store, hash: string, coding: Coding): Promise<Body | undefined> {
  return store.files.openLarge?.(bodyFile(hash, coding)) ?? store.body(hash, coding);
}
