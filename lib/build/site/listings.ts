import { pathConflict } from '../../content/source/page-path.js';
import type { Origin } from '../../content/source/read.js';
import { ancestorsOf, titleOfPath } from '../../document/meta.js';
import type { PageMeta } from '../../document/types.js';
import { Catalog } from '../../store/catalog.js';
import type { StoreIndex } from '../../store/types.js';
import type { Page } from './describe.js';

const LISTING = '<PageList />\n';

/** Adds a page for each folder that has no index, in each language that has public pages under it. */
export function addListings(catalog: Catalog<Page>, about: StoreIndex['about']): void {
  const folders = new Map([['/', new Set([catalog.addressing.defaultLocale])]]);
  for (const { meta } of catalog.pages.filter((page) => catalog.isListed(page.meta))) {
    for (const path of ancestorsOf(meta.path))
      folders.set(path, (folders.get(path) ?? new Set<string>()).add(meta.locale));
  }
  for (const [path, locales] of folders) {
    if (catalog.translations(path).length > 0 || pathConflict(path, [])) continue;
    for (const locale of locales) {
      const { name, description } = about[locale]!;
      const words = path === '/' ? { title: name, description } : { title: titleOfPath(path) ?? path };
      const meta: PageMeta = { path, locale, ...words, authors: [], tags: [], schemaType: 'WebPage', extra: {} };
      const origin: Origin = { file: `listing:${path} (${locale})`, syntax: 'mdx', entry: { body: LISTING } };
      catalog.add({ origin, text: LISTING, key: LISTING, meta, listing: true });
    }
  }
}
