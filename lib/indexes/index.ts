import type { IndexContext, IndexFile } from './context.js';
import { feed } from './feed.js';
import { llms } from './llms.js';
import { llmsFull } from './llms-full.js';
import { robots } from './robots.js';
import { sitemap } from './sitemap.js';
import { markdownSitemap } from './sitemap-markdown.js';

function llmsFiles(context: IndexContext, locale: string): IndexFile[] {
  const texts = llmsFull(context, locale);
  return [...llms(context, locale, texts), ...texts.map(({ file }) => file)];
}

/** Generates the indexes that the config turns on, except those that the app serves itself. */
export function generateIndexes(context: IndexContext): IndexFile[] {
  const on = context.config.indexes;
  const files = Object.keys(context.site.locales).flatMap((locale) => [
    ...(on.llms ? llmsFiles(context, locale) : []),
    ...(on.feed ? feed(context, locale) : []),
  ]);
  if (on.sitemap) files.push(...sitemap(context), ...markdownSitemap(context));
  if (on.robots) files.push(robots(context));
  return files.filter((file) => !context.isTaken(file.path));
}
