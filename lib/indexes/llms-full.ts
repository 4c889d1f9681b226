import { splitIntoParts } from '../document/markdown-parts.js';
import type { PageMeta } from '../document/types.js';
import { indexPath } from '../http/urls.js';
import {
  chunk,
  htmlUrl,
  markdownUrl,
  partNamer,
  publicPages,
  textFile,
  type IndexContext,
  type IndexFile,
} from './context.js';
import { heading, opening, sectionsOf, type Section } from './markdown.js';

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

/** A fenced block, a code span, maths, an escape, or else a footnote's label. The first four are passed over. */
const TOKEN =
  /^[ \t>]*(?:(?:[-*]|\d+[.)]|\[\^\w+\]:) +)*(`{3,}(?=[^`\n]*$)|~{3,}|\$\$(?=$))[^]*?^[ \t>]*\1$|\\[^]|(`+)(?!`).*?(?<!`)\2(?!`)|\$[^$\n]+\$|\[\^([^\s\]]+)\]/gm;

/** Gives a function that numbers the footnotes of each markdown text on from those of the last, so that they can be joined. */
function createRenumbering(): (markdown: string) => string {
  let count = 0;
  return (markdown) => {
    if (!markdown.includes('[^')) return markdown;
    const labels = new Map<string, string>();
    const renumber = (label: string): string => labels.get(label) ?? labels.set(label, `[^${++count}]`).get(label)!;
    return markdown.replace(TOKEN, (token, fence, _ticks, label) => {
      // A note may open with a block of code.
      if (fence) return token.replace(/^\[\^(\w+)\]/, (_: string, first: string) => renumber(first));
      return label ? renumber(label) : token;
    });
  };
}

function linksTo(pages: PageMeta[], { site }: IndexContext): string {
  const lines = pages.map((meta) => `- <${markdownUrl(site, meta)}>\n`).join('');
  const why = `This file lacks the text of ${pages.length} of the site's pages, which may have changed. Read it here:`;
  return lines && `\n---\n\n${heading(1, 'More pages')}\n${why}\n\n${lines}`;
}

/** All of a language's public pages in one file, each under its title and URL. If that is large, its parts follow. */
export function llmsFull(context: IndexContext, locale: string): FullText[] {
  const pages = publicPages(context, locale, { listings: false });
  const renumber = createRenumbering();
  const articles = new Map<PageMeta, string>();
  for (const meta of pages) {
    const text = context.markdownOf(meta)?.replace(HEAD, (_, h1) => `${h1}\n\n<${htmlUrl(context.site, meta)}>\n\n`);
    if (text !== undefined) articles.set(meta, renumber(`\n---\n\n${text.trimEnd()}\n`));
  }
  const textsOf = (some: PageMeta[]): string[] => {
    const lacking = some.filter((meta) => !articles.has(meta));
    return [...some.flatMap((meta) => articles.get(meta) ?? []), linksTo(lacking, context)].filter(Boolean);
  };
  const bytesOf = (some: PageMeta[]): number => textsOf(some).reduce((sum, text) => sum + Buffer.byteLength(text), 0);
  const fileOf = (path: string, title: string, text: string): FullText => {
    return { file: textFile(path, text, locale), title, bytes: Buffer.byteLength(text) };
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
    const chunks = chunk(texts, (text) => Buffer.byteLength(text), room);
    const path = indexPath(context.site, `${folder}/${NAME}`.replace(/^\/+/, ''), locale);
    const nextPath = partNamer(path, context);
    const files = chunks.map((some, at) => {
      const name = chunks.length > 1 ? `${title} (${at + 1}/${chunks.length})` : title;
      return fileOf(at > 0 || isRoot || context.isTaken(path) ? nextPath() : path, name, head + some.join(''));
    });
    return [...files, ...apart.flatMap(partsOf)];
  }

  const whole = fileOf(indexPath(context.site, NAME, locale), NAME, opening(context, locale) + textsOf(pages).join(''));
  if (whole.bytes < MAX_PART_BYTES || context.isTaken(whole.file.path)) return [whole];
  return [whole, ...partsOf({ folder: '/', title: context.about[locale]!.name, pages })];
}
