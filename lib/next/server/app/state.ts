import { LRUCache } from 'lru-cache';
import { PageConverter } from '../../../derive/converter.js';
import { quickTokens } from '../../../formats/quick-tokens.js';
import type { Store } from '../../../store/read.js';
import { AppMap } from '../../../routing/app-map.js';

/** How long it is taken on trust that an anonymous visitor gets the same content. */
const TRUST_MS = 60_000;

/** What a server remembers of the app, for as long as it has one store. All tenants share one. */
export interface State {
  map: AppMap;
  converter: PageConverter;
  /** Contents that an anonymous visitor has got too. */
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
