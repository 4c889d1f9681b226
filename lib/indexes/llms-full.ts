import { splitIntoParts } from '../document/markdown-parts.js';
import type { PageMeta } from '../document/types.js';
import { indexPath } from '../http/urls.js';
import { chunk } from './chunk.js';
import {
  htmlUrl,
  markdownHref,
  partNamer,
  PLAIN_TEXT,
  publicPages,
  type IndexContext,
  type IndexFile,
} from './context.js';
import { createRenumbering } from './footnotes.js';
import { sectionsOf, type Section } from './llms-sections.js';
import { heading, opening } from './llms-text.js';

export interface FullText {
  file: IndexFile;
  title: string;
  bytes: number;
}

const NAME = 'llms-full.txt';
const MAX_PART_BYTES = 400_000;
/** A folder gets a part of its own if it has this share of the text of the folder that it is in. */
const MIN_SHARE = { top: 0.005, below: 0.1 };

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

/** All of a language's public pages in one file, each under its title and URL. If that is large, its parts follow. */
export function llmsFull(context: IndexContext, locale: string): FullText[] {
  const pages = publicPages(context, locale).flatMap((page) => (page.listing ? [] : page.meta));
  const renumber = createRenumbering();
  const withText = pages.filter((meta) => context.markdownOf(meta) !== undefined);
  const articles = new Map(withText.map((meta) => [meta, renumber(article(meta, context))]));
  const textsOf = (some: PageMeta[]): string[] => {
    const lacking = some.filter((meta) => !articles.has(meta));
    return [...some.flatMap((meta) => articles.get(meta) ?? []), linksTo(lacking, context)].filter(Boolean);
  };
  const bytesOf = (some: PageMeta[]): number => textsOf(some).reduce((sum, text) => sum + Buffer.byteLength(text), 0);
  const fileOf = (path: string, title: string, text: string): FullText => {
    return { file: { path, text, contentType: PLAIN_TEXT, language: locale }, title, bytes: Buffer.byteLength(text) };
  };

  function partsOf({ folder, title, pages }: Section): FullText[] {
    const isRoot = folder === '/';
    const head = opening(context, locale, isRoot ? undefined : title);
    const room = MAX_PART_BYTES - Buffer.byteLength(head) - 1;
    const bytes = bytesOf(pages);
    const least = bytes * (isRoot ? MIN_SHARE.top : MIN_SHARE.below);
    const below = bytes > room ? sectionsOf(folder, pages, locale, context).slice(1) : [];
    const apart = below.filter((section) => bytesOf(section.pages) >= least);
    const moved = new Set(apart.flatMap((section) => section.pages));
    const kept = textsOf(pages.filter((meta) => !moved.has(meta)));
    // A UTF-16 unit takes at most three bytes.
    const texts = kept.flatMap((text) =>
      splitIntoParts(text, Buffer.byteLength(text) > room ? Math.floor(room / 3) : room),
    );
    const chunks = chunk(texts, (text) => Buffer.byteLength(text), { size: room });
    const path = indexPath(context.site, `${folder}/${NAME}`.replace(/^\/+/, ''), locale);
    const nextPath = partNamer(path, context);
    const files = chunks.map((some, at) =>
      fileOf(
        at === 0 && !isRoot && !context.isTaken(path) ? path : nextPath(),
        chunks.length > 1 ? `${title} (${at + 1}/${chunks.length})` : title,
        head + some.join(''),
      ),
    );
    return [...files, ...apart.flatMap(partsOf)];
  }

  const whole = fileOf(indexPath(context.site, NAME, locale), NAME, opening(context, locale) + textsOf(pages).join(''));
  if (whole.bytes < MAX_PART_BYTES || context.isTaken(whole.file.path)) return [whole];
  return [whole, ...partsOf({ folder: '/', title: context.about[locale]!.name, pages })];
}
