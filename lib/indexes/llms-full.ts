import type { PageMeta } from '../document/types.js';
import { indexPath } from '../http/urls.js';
import { htmlUrl, markdownHref, PLAIN_TEXT, publicPages, type IndexContext, type IndexFile } from './context.js';
import { createRenumbering } from './footnotes.js';
import { heading, opening } from './llms-text.js';

/** How every stored markdown opens: front matter, the H1, and the pointer to llms.txt. */
const HEAD = /^---\n[^]*?\n---\n+(# .*)\n+(?:> .*llms\.txt.*\n+)?/;

function article(meta: PageMeta, { site, markdownOf }: IndexContext): string {
  const source = `<${htmlUrl(site, meta)}>`;
  const text = markdownOf(meta)!.replace(HEAD, (_head, title) => `${title}\n\n${source}\n\n`);
  return `\n---\n\n${text.trimEnd()}\n`;
}

function linksTo(pages: PageMeta[], { site }: IndexContext): string {
  const lines = pages.map((meta) => `- <${site.origin}${markdownHref(site, meta)}>\n`).join('');
  const why = `This file lacks the text of ${pages.length} of the site's pages, which may have changed. Read it here:`;
  return lines && `\n---\n\n${heading(1, 'More pages')}\n${why}\n\n${lines}`;
}

/** All of a language's public pages in one file, each under its title and URL. */
export function llmsFull(context: IndexContext, locale: string): IndexFile {
  const pages = publicPages(context, locale).flatMap((page) => (page.listing ? [] : page.meta));
  const links = new Set(pages.filter((meta) => context.markdownOf(meta) === undefined));
  const articles = pages.flatMap((meta) => (links.has(meta) ? [] : article(meta, context)));
  const path = indexPath(context.site, 'llms-full.txt', locale);
  const text = opening(context, locale) + articles.map(createRenumbering()).join('') + linksTo([...links], context);
  return { path, contentType: PLAIN_TEXT, language: locale, text };
}
