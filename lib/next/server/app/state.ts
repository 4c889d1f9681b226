import { LRUCache } from 'lru-cache';
import { PageConverter } from '../../../derive/converter.js';
import { quickTokens } from '../../../formats/quick-tokens.js';
import type { Store } from '../../../store/read.js';
import { AppMap } from '../../../routing/app-map.js';

/** How long we remember that an anonymous visitor got the same content. */
const TRUST_MS = 60_000;

/** The caches that a server keeps for one store. All tenants share them. */
export interface State {
  map: AppMap;
  converter: PageConverter;
  /** The keys of responses whose content an anonymous visitor also got, so that shared caches may keep them. */
  shared: LRUCache<string, true>;
}

const states = new WeakMap<Store['index'], State>();

export function stateOf(store: Store): State {
  if (!states.has(store.index)) {
    states.set(store.index, {
      map: new AppMap(store.index.site, store.index.routes),
      converter: new PageConverter(store, quickTokens, store.prerenderRecord ?? {}),
      shared: new LRUCache({ max: 10_000, ttl: TRUST_MS }),
    });
  }
  return states.get(store.index)!;
}
