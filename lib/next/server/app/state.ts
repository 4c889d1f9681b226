import { LRUCache } from 'lru-cache';
import { PageConverter } from '../../../derive/converter.js';
import { remembered } from '../../../derive/remember.js';
import { AppRouter } from '../../../routing/app-router.js';
import type { Store } from '../../../store/read.js';

/** The caches that a server keeps for one store. All tenants share them. */
interface State {
  map: AppRouter;
  converter: PageConverter;
  /** By a response's URL and content, for a minute: whether an anonymous visitor gets the same. */
  shared: LRUCache<string, Promise<boolean>>;
}

const states = new WeakMap<Store['index'], State>();

export function stateOf(store: Store): State {
  return remembered(states, store.index, () => ({
    map: new AppRouter(store.index),
    converter: new PageConverter(store, store.prerenderRecord ?? {}),
    shared: new LRUCache({ max: 10_000, ttl: 60_000 }),
  }));
}
