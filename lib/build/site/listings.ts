import { pathConflict } from '../../content/source/page-path.js';
import type { Origin } from '../../content/source/read.js';
import { titleOfPath, ancestorsOf } from '../../document/meta.js';
import type { PageMeta } from '../../document/types.js';
import type { Catalog } from '../../store/catalog.js';
import type { StoreIndex } from '../../store/types.js';
import type { Page } from './describe.js';

const BODY = '<PageList />\n';

function listing(path: string, locale: string, about: StoreIndex['about']): Page {
  const { name, description } = about[locale]!;
  const words = path === '/' ? { title: name, description } : { title: titleOfPath(path) ?? path };
  const meta: PageMeta = { path, locale, ...words, authors: [], tags: [], schemaType: 'WebPage', extra: {} };
  const origin: Origin = { file: `listing:${path} (${locale})`, syntax: 'mdx', entry: { body: BODY } };
  return { origin, text: BODY, key: BODY, meta, listing: true };
}

/** A page for each folder that has no index, in each language that has public pages under it. */
export function listingPages(catalog: Catalog<Page>, about: StoreIndex['about']): Page[] {
  const folders = new Map([['/', new Set([catalog.addressing.defaultLocale])]]);
  for (const { meta } of catalog.pages.filter((page) => catalog.isListed(page.meta))) {
    for (const path of ancestorsOf(meta.path))
      folders.set(path, (folders.get(path) ?? new Set<string>()).add(meta.locale));
  }
  return [...folders]
    .filter(([path]) => catalog.translations(path).length === 0 && !pathConflict(path, []))
    .flatMap(([path, locales]) => [...locales].map((locale) => listing(path, locale, about)));
}
