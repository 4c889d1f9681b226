// What the indexes in markdown are made of: lines, and a section for each folder.
import { labelsFor } from '../document/labels.js';
import { titleOfPath } from '../document/meta.js';
import type { PageMeta } from '../document/types.js';
import { incompleteNotice, type IndexContext } from './context.js';

const MAX_TITLE = 200;
const MAX_NOTE = 300;
const MAX_SUMMARY = 1000;
const BRACKETS: Record<string, string> = { '[': '&#91;', ']': '&#93;' };

/** Escapes markdown syntax in `text`, and cuts it to `limit` characters. */
function plain(text: string, limit: number): string {
  const characters = [...text];
  const short = characters.length > limit ? characters.slice(0, limit - 1).join('') + '…' : text;
  return short.replace(/[\\`*[\]<~]|&(?=#?\w+;)|(?<![\p{L}\d])_|_(?![\p{L}\d])|^[#>+-]|(?<= )#(?=#*$)/gu, '\\$&');
}

export function heading(depth: 1 | 2, title: string): string {
  return `${'#'.repeat(depth)} ${plain(title, MAX_TITLE)}\n`;
}

export function linkLine(title: string, url: string, note?: string): string {
  const target = url.replaceAll('(', '%28').replaceAll(')', '%29');
  // llmstxt.org's parser ends a title at its first `]`, escaped or not.
  const words = plain(title, MAX_TITLE).replace(/\\(.)/g, (escape, mark: string) => BRACKETS[mark] ?? escape);
  return `- [${words}](${target})${note ? `: ${plain(note, MAX_NOTE)}` : ''}\n`;
}

/** The H1, and the summary if the site has one. */
export function opening(context: IndexContext, locale: string, section?: string): string {
  const { name, description } = context.about[locale]!;
  const notice = incompleteNotice(context);
  const summary = description ? `\n> ${plain(description, MAX_SUMMARY)}\n` : '';
  return heading(1, section ? `${name}: ${section}` : name) + summary + (notice ? `\n${notice}\n` : '');
}

/** A language's own name for itself. */
export function languageName(locale: string): string {
  return new Intl.DisplayNames([locale, 'en'], { type: 'language' }).of(locale) ?? locale;
}

export interface Section {
  folder: string;
  title: string;
  pages: PageMeta[];
}

function titleOf(folder: string, locale: string, { catalog, config }: IndexContext, first?: PageMeta): string {
  if (folder === '/') return labelsFor(locale, config.labels).home;
  const index = catalog.nearest(folder, locale)?.meta;
  const group = first && catalog.get(first.path, first.locale)?.nav?.groups.find(({ id }) => id === folder);
  const indexTitle = index && catalog.isListed(index) ? index.title : undefined;
  return group?.title ?? indexTitle ?? group?.name ?? titleOfPath(folder) ?? folder;
}

/**
 * Makes section titles unique. llmstxt.org's parser keeps only one section for each heading, and its tools skip
 * "Optional".
 */
function withUniqueTitles(sections: Section[]): Section[] {
  const counts = new Map([[heading(2, 'Optional'), 1]]);
  const count = (title: string): number => counts.get(heading(2, title)) ?? 0;
  const note = (title: string): unknown => counts.set(heading(2, title), count(title) + 1);
  for (const { title, pages } of sections) if (pages.length > 0) note(title);
  return sections.map((section) => {
    if (count(section.title) <= (section.pages.length > 0 ? 1 : 0)) return section;
    const [words, folder] = [section.title, section.folder].map((each) => [...each].slice(0, 90).join(''));
    let title = `${words} (${folder})`;
    for (let number = 2; count(title) > 0; number++) title = `${words} (${folder}, ${number})`;
    note(title);
    return { ...section, title };
  });
}

/** Groups the pages under `folder` into sections: one for the folder itself, then one for each subfolder. */
export function sectionsOf(folder: string, pages: PageMeta[], locale: string, context: IndexContext): Section[] {
  const depth = folder === '/' ? 1 : folder.split('/').length;
  const idOf = ({ path, locale }: PageMeta): string => context.catalog.get(path, locale)?.nav?.id ?? path;
  const childOf = (id: string): string => id.split('/', depth + 1).join('/');
  const subfolders = pages
    .map(idOf)
    .filter((id) => childOf(id) !== id)
    .map(childOf);
  const groups = new Map<string, PageMeta[]>([folder, ...subfolders].map((name) => [name, []]));
  for (const page of pages) (groups.get(childOf(idOf(page))) ?? groups.get(folder)!).push(page);
  return withUniqueTitles(
    [...groups].map(([folder, pages]) => ({ folder, title: titleOf(folder, locale, context, pages[0]), pages })),
  );
}
