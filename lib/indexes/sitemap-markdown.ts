import { lastChange } from '../document/meta.js';
import type { PageMeta } from '../document/types.js';
import { markdownHref, publicPages, type IndexContext, type IndexFile } from './context.js';
import { sectionsOf } from './llms-sections.js';
import { heading, linkLine, opening } from './llms-text.js';

function listOf({ site }: IndexContext, title: string, pages: PageMeta[]): string {
  const lines = pages.map((meta) => linkLine(meta.title, site.origin + markdownHref(site, meta), lastChange(meta)));
  return pages.length > 0 ? `\n${heading(2, title)}\n${lines.join('')}` : '';
}

/** Every public page with its last change: the default language by folder, and then each other language. */
export function markdownSitemap(context: IndexContext): IndexFile[] {
  const { site, isTaken } = context;
  // A page named `sitemap` has this URL for its own markdown.
  if (isTaken('/sitemap')) return [];
  const lists = Object.keys(site.locales).flatMap((locale) => {
    const pages = publicPages(context, locale)
      .map(({ meta }) => meta)
      .filter((meta) => meta.locale === locale);
    if (locale === site.defaultLocale)
      return sectionsOf('/', pages, locale, context).map((section) => listOf(context, section.title, section.pages));
    return listOf(context, new Intl.DisplayNames([locale, 'en'], { type: 'language' }).of(locale) ?? locale, pages);
  });
  const text = opening(context, site.defaultLocale) + lists.join('');
  return [{ path: '/sitemap.md', contentType: 'text/markdown; charset=utf-8', text }];
}
