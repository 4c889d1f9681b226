import type { PageMeta } from '../document/types.js';
import { indexPath } from '../http/urls.js';
import { htmlUrl, PLAIN_TEXT, publicPages, type IndexContext, type IndexFile } from './context.js';
import { createRenumbering } from './footnotes.js';
import { opening } from './llms-text.js';

/** How every stored markdown opens: front matter, the H1, and the pointer to llms.txt. */
const HEAD = /^---\n[^]*?\n---\n+(# .*)\n+(?:> .*llms\.txt.*\n+)?/;

function article(meta: PageMeta, { site, markdownOf }: IndexContext): string {
  const source = `<${htmlUrl(site, meta)}>`;
  const text = markdownOf(meta).replace(HEAD, (_head, title) => `${title}\n\n${source}\n\n`);
  return `\n---\n\n${text.trimEnd()}\n`;
}

/** All of a language's public pages in one file, each under its title and URL. */
export function llmsFull(context: IndexContext, locale: string): IndexFile {
  const articles = publicPages(context, locale).flatMap((page) => (page.listing ? [] : article(page.meta, context)));
  const path = indexPath(context.site, 'llms-full.txt', locale);
  const text = opening(context, locale) + articles.map(createRenumbering()).join('');
  return { path, contentType: PLAIN_TEXT, language: locale, text };
}
