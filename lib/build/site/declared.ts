import type { PageMeta } from '../../document/types.js';
import { isUnder, type Addressing, type Site } from '../../http/site.js';
import { canonicalOrigin, canonicalUrl } from '../../http/urls.js';
import type { Catalog } from '../../store/catalog.js';

function absolute(url: string, { origin, basePath }: Addressing): URL {
  const isLocal = /^\/(?!\/)/.test(url) && !(basePath && isUnder(url, basePath));
  return new URL(isLocal ? basePath + url : url, origin);
}

/** Makes the URLs from front matter absolute. A canonical that equals the page's own URL is dropped. */
export function withAbsoluteUrls({ canonical, profiles, ...meta }: PageMeta, site: Addressing): PageMeta {
  const named = canonical && absolute(canonical, { ...site, origin: canonicalOrigin(site) }).href.replace(/#.*/, '');
  const isOwn = named?.replace(/\/$/, '') === canonicalUrl(site, meta.path, meta.locale).replace(/\/$/, '');
  const linked = Object.entries(profiles ?? {}).map(([name, { url, ...rest }]) => [
    name,
    { ...rest, url: url && absolute(url, site).href },
  ]);
  return {
    ...meta,
    ...(named && !isOwn && { canonical: named }),
    ...(profiles && { profiles: Object.fromEntries(linked) }),
  };
}

/** `Site.declared`, if any page declares anything. */
export function declarationsOf({ pages }: Catalog): Site['declared'] {
  let declared: Site['declared'];
  for (const { path, locale, canonical, noindex } of pages.map(({ meta }) => meta)) {
    if (canonical || noindex) ((declared ??= {})[path] ??= {})[locale] = { canonical, noindex };
  }
  return declared;
}
