import { LRUCache } from 'lru-cache';
import { PageConverter } from '../../../derive/converter.js';
import type { Store } from '../../../store/read.js';
import { AppRouter } from '../../../routing/app-router.js';

/** How long we remember that an anonymous visitor got the same content. */
const TRUST_MS = 60_000;

/** The caches that a server keeps for one store. All tenants share them. */
export interface State {
  map: AppRouter;
  converter: PageConverter;
  /** By a response's URL and content: whether an anonymous visitor gets the same, so that shared caches may keep it. */
  shared: LRUCache<string, Promise<boolean>>;
}

const states = new WeakMap<Store['index'], State>();

export function stateOf(store: Store): State {
  if (!states.has(store.index)) {
    states.set(store.index, {
      map: new AppRouter(store.index),
      converter: new PageConverter(store, store.prerenderRecord ?? {}),
      shared: new LRUCache({ max: 10_000, ttl: TRUST_MS }),
    });
  }
  return states.get(store.index)!;
}
