import { readRoutes } from '../../build/site/app-files.js';
import { findLocaleFolders } from '../../content/source/locale-folders.js';
import { pagePath } from '../../content/source/page-path.js';
import { MARKDOWN_FILE } from '../../content/source/read.js';
import { isUnder } from '../../http/site.js';
import { compileRouteTable } from '../../routing/route-table.js';
import type { App } from './app.js';
import { appLanguage } from './facts/site.js';

/** Where the app's content is, and how its routes are laid out. */
interface Content {
  contentDir?: string;
  /** URL prefix -> folder. */
  mounts: Record<string, string>;
  localeRoutes?: 'always';
  defaultLocale: string;
  /** The paths of the pages that the files give. */
  pages: string[];
}

const LOCALE_SEGMENT = /^\/\[(locale|lang|language|lng)\](?=\/|$)/i;
const ROOT_FOLDERS = ['content', 'src/content'];

/** Names that people give to one section's folder or route, by kind. */
const SECTIONS = [['blog', 'posts', 'articles'], ['docs'], ['guides'], ['notes'], ['news']];

/** The languages in a folder, and the paths of its pages if it is mounted at `prefix`. */
function readFolder(app: App, dir: string, prefix: string = '/'): { languages: string[]; pages: string[] } {
  const found = app.visibleFiles(dir).filter((names) => MARKDOWN_FILE.test(names.at(-1)!));
  const files = found.map((names) => names.join('/').replace(MARKDOWN_FILE, '').split('/'));
  const defaultLocale = files.length > 0 ? appLanguage(app) : 'en';
  const { languages } = findLocaleFolders(files, { defaultLocale, known: [] });
  const pages = files.map((names) => (names.length > 1 && languages.has(names[0]!) ? names.slice(1) : names));
  return { languages: [...languages.values()], pages: pages.map((names) => pagePath(prefix, names)) };
}

/**
 * A folder is mounted only where a dynamic route of a like name takes its pages: `docs/` may well hold notes that were
 * never meant for the site.
 */
function sectionMounts(app: App, routes: string[], parents: string[]): [prefix: string, dir: string][] {
  return SECTIONS.flatMap((names) => {
    const dirs = parents.flatMap((parent) => names.flatMap((name) => [parent + name, `${parent}_${name}`]));
    const dir = dirs.find((candidate) => readFolder(app, candidate).pages.length > 0);
    if (!dir) return [];
    const renders = (name: string): boolean => {
      const pages = routes.filter((route) => route.startsWith(`/${name}/`) && route.endsWith(']'));
      return readFolder(app, dir, `/${name}`).pages.some(compileRouteTable({ pages, handlers: [], files: [] }));
    };
    const name = [dir.replace(/^.*[/_]/, ''), ...names].find(renders);
    return name ? [[`/${name}`, dir]] : [];
  });
}

/** The app's language, as the content spells it: `<html lang="en-US">` goes with `content/en/`. */
function defaultLocaleOf(app: App, dirs: string[]): string {
  const folders = dirs.flatMap((dir) => readFolder(app, dir).languages);
  const language = appLanguage(app);
  const baseOf = (tag: string): string => tag.split('-')[0]!;
  return folders.includes(language) ? language : (folders.find((tag) => baseOf(tag) === baseOf(language)) ?? language);
}

export function findContent(app: App): Content {
  // Nextra's plugin adds these to `pageExtensions`.
  const extensions = [...app.extensions, ...(app.packages.includes('nextra') ? ['md', 'mdx'] : [])];
  const all = readRoutes(app.root, extensions).pages;
  const routes = all.map((route) => route.replace(LOCALE_SEGMENT, ''));
  const folder = ROOT_FOLDERS.find((dir) => readFolder(app, dir).pages.length > 0);
  // This is Nextra's setting for the path that content is mounted at.
  const base = app.setting('contentDirBasePath')?.replace(/\/$/, '');
  const contentDir = base ? undefined : folder;

  // Finds folders that need a mount, such as `content/posts` where the route is `/blog/[slug]`.
  const inside = contentDir ? sectionMounts(app, routes, [`${contentDir}/`]) : [];
  const moved = inside.filter(([prefix, dir]) => dir !== contentDir + prefix);
  const stays = (page: string): boolean => !moved.some(([, dir]) => isUnder(contentDir + page, dir));
  const pages = contentDir ? readFolder(app, contentDir).pages.filter(stays) : [];
  const outside = sectionMounts(app, routes, ['', 'src/', 'data/']);
  const sections = [...moved, ...outside.filter(([prefix]) => !inside.some(([taken]) => taken === prefix))];
  if (base && folder) sections.push([base, folder]);
  const isMarkdownPage = (dir: string | undefined, name: string): boolean =>
    MARKDOWN_FILE.test(name) &&
    extensions.some((each) => (dir === app.appDir ? name === `page.${each}` : name.endsWith(`.${each}`)));
  const router = [app.appDir, app.pagesDir].find((dir) =>
    app.visibleFiles(dir).some((names) => isMarkdownPage(dir, names.at(-1)!)),
  );
  const mounts = Object.fromEntries([...(router ? [['/', router]] : []), ...sections]);

  return {
    contentDir,
    mounts,
    localeRoutes: all.some((route) => LOCALE_SEGMENT.test(route)) ? 'always' : undefined,
    defaultLocale: defaultLocaleOf(app, [...(contentDir ? [contentDir] : []), ...Object.values<string>(mounts)]),
    pages: [...pages, ...sections.flatMap(([prefix, dir]) => readFolder(app, dir, prefix).pages)],
  };
}
