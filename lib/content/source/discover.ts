import { lstatSync, realpathSync } from 'node:fs';
import path from 'node:path';
import { configProblem } from '../../config/locate.js';
import type { Mount, ResolvedConfig } from '../../config/resolve.js';
import type { Problem } from '../../input/problems.js';
import { relativePath, statOf } from '../../system/files.js';
import { filesUnder } from '../../system/walk.js';
import { loadEntries } from './entries.js';
import { findLocaleFolders } from './locale-folders.js';
import { isGroup, pagePath, type Located } from './page-path.js';
import { MARKDOWN_FILE, syntaxOf } from './read.js';

/** Is told of each file and folder that a compile depends on. */
export interface Observer {
  /** With `names`, the compile depends only on which files the folder has, and not on their content. */
  folder(dir: string, only?: 'names'): void;
  /** It may not exist. */
  file(file: string): void;
}

export interface Discovery {
  sources: Located[];
  /** Language tag -> the name of its folder. */
  localeFolders: Map<string, string>;
  /** The real path of every content folder, those behind links included. */
  folders: Set<string>;
}

interface Search extends Discovery {
  root: string;
  config: ResolvedConfig;
  problems: Problem[];
  observer?: Observer;
}

function filesOf(mount: Mount, { config, problems, observer, folders }: Search): string[] {
  observer?.file(mount.dir);
  if (!statOf(mount.dir)?.isDirectory()) {
    const fix = "Create it, or correct the path: a relative one starts at the app's folder.";
    if (mount.setting) problems.push(configProblem(config.source, mount.setting, `${mount.dir} is not a folder.`, fix));
    return [];
  }
  const report = (file: string, message: string, fix: string): void =>
    void problems.push({ severity: 'error', file, line: 1, message, fix });
  const onLoop = (link: string): void =>
    report(link, 'This symbolic link makes a loop.', 'Remove it, or point it outside the folders above it.');
  const found = filesUnder(mount.dir, {
    skip: (name, file) => /^[_.]|^~\$|^node_modules$/.test(name) || config.mounts.some(({ dir }) => dir === file),
    onLoop,
    onFolder(dir) {
      folders.add(realpathSync(dir));
      observer?.folder(realpathSync(dir));
    },
  });
  const files = found.map((names) => path.join(mount.dir, ...names)).filter((file) => MARKDOWN_FILE.test(file));
  return files.filter((file) => {
    if (!lstatSync(file).isSymbolicLink()) return true;
    if (statOf(file)) observer?.file(realpathSync(file));
    else report(file, 'This symbolic link leads nowhere.', 'Remove it or mend its target.');
    return statOf(file) !== undefined;
  });
}

/** In Next's `app` folder, as @next/mdx has it, `page.mdx` names its folder and a `(group)` is no part of the URL. */
function routeSegments(segments: string[]): string[] | undefined {
  if (segments.at(-1) !== 'page' || segments.some((name) => /^[[@]|^\(\./.test(name))) return undefined;
  return [...segments.slice(0, -1).filter((name) => !isGroup(name)), 'index'];
}

/** In Next's `pages` folder, a dynamic route and an error page are no one URL's text. */
function pagesSegments(segments: string[]): string[] | undefined {
  return segments.some((name) => name.startsWith('[')) || /^(404|500)$/.test(segments.join('/')) ? undefined : segments;
}

const ROUTERS: Record<string, typeof routeSegments> = { app: routeSegments, pages: pagesSegments };

function locateFiles(mount: Mount, search: Search): Located[] {
  const { root, config, localeFolders, problems } = search;
  const router = /^(?:src\/)?(app|pages)(\/|$)/.exec(relativePath(root, mount.dir))?.[1];
  const pages = filesOf(mount, search).flatMap((file) => {
    const names = relativePath(mount.dir, file).replace(MARKDOWN_FILE, '').split('/');
    const segments = router ? ROUTERS[router]!(names) : names;
    return segments ? [{ file, segments }] : [];
  });
  const { languages, ambiguous } = findLocaleFolders(
    pages.map((page) => page.segments),
    { defaultLocale: config.defaultLocale ?? 'en', locales: config.locales, known: [...localeFolders.keys()] },
  );
  for (const [folder, tag] of languages) if (!localeFolders.has(tag)) localeFolders.set(tag, folder);
  for (const folder of ambiguous) {
    const message = `"${folder}" is read as a section, though it is also a language's name.`;
    const fix = "List the site's languages under `locales` in the config, with it or without it.";
    problems.push({ severity: 'warning', file: path.join(mount.dir, folder), line: 1, message, fix });
  }
  return pages.map(({ file, segments }) => {
    const locale = segments.length > 1 ? languages.get(segments[0]!) : undefined;
    const syntax = syntaxOf(file, config.mdSyntax);
    const own = segments.slice(locale ? 1 : 0);
    const names = [...mount.prefix.split('/').filter(Boolean), ...own].map((name) => name.normalize('NFC'));
    const folders = router ? [] : own.map((_name, up) => path.join(file, '../'.repeat(up), '..'));
    return { file, syntax, locale, names, folders, path: pagePath(mount.prefix, own) };
  });
}

/** Every source of the site, drafts included. No file is read yet. */
export async function discover(options: Omit<Search, keyof Discovery>): Promise<Discovery> {
  const search: Search = { ...options, sources: [], localeFolders: new Map(), folders: new Set() };
  const entries = await loadEntries(search.config, search.problems);
  const files = search.config.mounts.flatMap((mount) => locateFiles(mount, search));
  return { sources: [...files, ...entries], localeFolders: search.localeFolders, folders: search.folders };
}
