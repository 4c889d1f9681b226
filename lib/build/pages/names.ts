import type { NamedPage } from '../../content/types.js';
import type { Catalog } from '../../store/catalog.js';
import type { Page } from '../site/describe.js';

/** Normalises a name, so that "Getting started" matches `getting-started`. */
function fold(name: string): string {
  return name
    .normalize('NFC')
    .toLowerCase()
    .replace(/^\.?\/|\.mdx?$/g, '')
    .replace(/[\s_-]+/g, ' ');
}

function sharedDepth(a: string, b: string): number {
  const [left, right] = [a, b].map((path) => path.split('/').slice(0, -1)) as [string[], string[]];
  const differs = left.findIndex((name, at) => name !== right[at]);
  return differs < 0 ? left.length : differs;
}

function indexNames({ pages }: Catalog<Page>): Record<'files' | 'titles', Map<string, Set<string>>> {
  const [files, titles] = [new Map<string, Set<string>>(), new Map<string, Set<string>>()];
  const add = (names: typeof files, name: string, path: string): unknown =>
    names.set(fold(name), (names.get(fold(name)) ?? new Set<string>()).add(path));
  for (const { meta, origin } of pages) {
    const segments = meta.path.split('/').slice(1);
    segments.forEach((_, at) => add(files, segments.slice(at).join('/'), meta.path));
    // A slug may have given the page another path than its file's.
    if (!origin.entry && meta.slug) add(files, origin.file.split(/[\\/]/).at(-1)!, meta.path);
    add(titles, meta.title, meta.path);
  }
  return { files, titles };
}

/** Makes `SiteLookup.pagesNamed`. A file's name comes before a title, and a near page before a far one. */
export function createNameLookup(catalog: Catalog<Page>): (name: string, from: string, locale: string) => NamedPage[] {
  let index: ReturnType<typeof indexNames> | undefined;
  return (name, from, locale) => {
    index ??= indexNames(catalog);
    const paths = [...(index.files.get(fold(name)) ?? index.titles.get(fold(name)) ?? [])];
    const nearest = paths.reduce((most, path) => Math.max(most, sharedDepth(path, from)), 0);
    return paths
      .filter((path) => sharedDepth(path, from) === nearest)
      .sort((a, b) => a.split('/').length - b.split('/').length || (a < b ? -1 : 1))
      .slice(0, 2)
      .map((path) => {
        const { meta, origin } = catalog.nearest(path, locale)!;
        return { path, locale: meta.locale, file: origin.entry ? undefined : origin.file };
      });
  };
}
