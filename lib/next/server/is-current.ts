import type { PageRef } from '../../derive/variants.js';
import { isCurrent } from '../../next-internals/is-current.js';
import { keyOf, type PublicPage } from '../../store/prerender-record.js';
import type { Store } from '../../store/read.js';

/** A page's entry in the prerender record, unless Next has rendered the page again since the build. */
export function currentPublicPage({ prerenderRecord, dist }: Store, page: PageRef): PublicPage | undefined {
  const publicPage = prerenderRecord?.publicPages[keyOf(page)];
  return publicPage && isCurrent(dist, publicPage.fingerprint) ? publicPage : undefined;
}
