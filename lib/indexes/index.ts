import { withoutUnknownOrigin } from '../document/relative-urls.js';
import { UNKNOWN_ORIGIN } from '../http/urls.js';
import { textFile, urlOf, type IndexContext, type IndexFile } from './context.js';
import { feed } from './feed.js';
import { llms } from './llms.js';
import { llmsFull } from './llms-full.js';
import { markdownSitemap, sitemap, SITEMAP_PATH } from './sitemap.js';

/** It has no `Disallow` for private paths, because that would publish them. */
function robots({ site, config }: IndexContext, hasSitemap: boolean): IndexFile {
  const signal = config.contentSignal ? `Content-Signal: ${config.contentSignal}\n` : '';
  const pointer = hasSitemap ? `\nSitemap: ${urlOf(site, SITEMAP_PATH)}\n` : '';
  return textFile('/robots.txt', `User-agent: *\n${signal}Allow: /\n${pointer}`);
}

/** Generates the indexes that the config turns on, except those that the app serves itself. */
export function generateIndexes(context: IndexContext): IndexFile[] {
  const { site, config, isTaken } = context;
  const on = config.indexes;
  // Sitemaps and Atom take only absolute URLs.
  const hasOrigin = site.origin !== UNKNOWN_ORIGIN;
  const files: IndexFile[] = [];
  for (const locale of Object.keys(site.locales)) {
    const texts = on.llms && llmsFull(context, locale);
    if (texts) files.push(...llms(context, locale, texts), ...texts.map(({ file }) => file));
    if (on.feed && hasOrigin) files.push(...feed(context, locale));
  }
  if (on.sitemap && hasOrigin) files.push(...sitemap(context));
  // A page named `sitemap` has this URL for its own markdown.
  if (on.sitemap && !isTaken('/sitemap')) files.push(markdownSitemap(context));
  if (on.robots) files.push(robots(context, hasOrigin && (on.sitemap || isTaken(SITEMAP_PATH))));
  return files
    .filter((file) => !isTaken(file.path))
    .map((file) => ({ ...file, text: withoutUnknownOrigin(file.text) }));
}
