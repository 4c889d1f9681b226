import { labelsFor } from '../document/labels.js';
import { titleOfPath } from '../document/meta.js';
import type { PageMeta } from '../document/types.js';
import { markdownHref, type IndexContext } from './context.js';
import { heading, linkLine } from './llms-text.js';

export interface Link {
  /** The heading it stands under. */
  section: string;
  title: string;
  line: string;
}

export interface Section {
  folder: string;
  title: string;
  pages: PageMeta[];
}

export function pageLink({ site }: IndexContext, section: string, meta: PageMeta): Link {
  return {
    section,
    title: meta.title,
    line: linkLine(meta.title, site.origin + markdownHref(site, meta), meta.description),
  };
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
  const childOf = (page: PageMeta): string =>
    idOf(page)
      .split('/', depth + 1)
      .join('/');
  const subfolders = new Set(pages.filter((page) => childOf(page) !== idOf(page)).map(childOf));
  const groups = new Map<string, PageMeta[]>([folder, ...subfolders].map((name) => [name, []]));
  for (const page of pages) (groups.get(childOf(page)) ?? groups.get(folder)!).push(page);
  return withUniqueTitles(
    [...groups].map(([name, members]) => ({
      folder: name,
      title: titleOf(name, locale, context, members[0]),
      pages: members,
    })),
  );
}
