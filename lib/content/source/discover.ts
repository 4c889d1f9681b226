import { lstatSync, realpathSync } from 'node:fs';
import path from 'node:path';
import { z } from 'zod';
import { configProblem } from '../../config/locate.js';
import type { Mount, ResolvedConfig } from '../../config/resolve.js';
import type { ContentSource } from '../../config/types.js';
import { canonicalTag } from '../../document/language-tag.js';
import { problemAt, type Problem } from '../../input/problems.js';
import { messageOf } from '../../system/errors.js';
import { relativePath, statOf } from '../../system/files.js';
import { filesUnder } from '../../system/walk.js';
import { findLocaleFolders } from './locale-folders.js';
import { isGroup, pagePath, type Located } from './page-path.js';
import { MARKDOWN_FILE, syntaxOf } from './read.js';

const LOAD_SECONDS = 120;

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

interface Search extends Omit<Discovery, 'sources'> {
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
  const report = (file: string, message: string, fix: string) =>
    problems.push(problemAt({ file, line: 1 }, message, fix));
  const found = filesUnder(mount.dir, {
    skip: (name, file) => /^[_.]|^~\$|^node_modules$/.test(name) || config.mounts.some(({ dir }) => dir === file),
    onLoop: (link) =>
      report(link, 'This symbolic link makes a loop.', 'Remove it, or point it outside the folders above it.'),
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

/** The segments of a file's page, if it is one. Next's own folders have rules of their own. */
function pageSegments(names: string[], router: string | undefined): string[] | undefined {
  if (!router) return names;
  // A dynamic route and an error page are no one URL's text.
  if (names.some((name) => name.startsWith('['))) return undefined;
  if (router === 'pages') return /^(404|500)$/.test(names.join('/')) ? undefined : names;
  // As @next/mdx has it, `page.mdx` names its folder and a `(group)` is no part of the URL.
  if (names.at(-1) !== 'page' || names.some((name) => /^@|^\(\./.test(name))) return undefined;
  return [...names.slice(0, -1).filter((name) => !isGroup(name)), 'index'];
}

function locateFiles(mount: Mount, search: Search): Located[] {
  const { root, config, localeFolders, problems } = search;
  const router = /^(?:src\/)?(app|pages)(\/|$)/.exec(relativePath(root, mount.dir))?.[1];
  const pages = filesOf(mount, search).flatMap((file) => {
    const names = relativePath(mount.dir, file).replace(MARKDOWN_FILE, '').split('/');
    const segments = pageSegments(names, router);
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

const entrySchema = z.object({
  path: z.string(),
  locale: z.string().refine(canonicalTag, 'not a language tag').nullish(),
  body: z.string(),
  syntax: z.enum(['markdown', 'mdx']).nullish(),
  frontMatter: z.record(z.string(), z.unknown()).nullish(),
});

/** The entries of one of the config's `sources`. One that fails is an error: its pages must not vanish from the site. */
async function loadEntries(source: ContentSource, { config }: Search): Promise<unknown[] | Problem> {
  let timer: NodeJS.Timeout | undefined;
  const late = new Promise<never>((_resolve, reject) => {
    timer = setTimeout(() => reject(new Error(`no answer in ${LOAD_SECONDS} seconds`)), LOAD_SECONDS * 1000);
  });
  try {
    const entries = await Promise.race([source.load(), late]);
    if (!Array.isArray(entries)) throw new Error('load() did not return a list');
    return entries;
  } catch (error) {
    const cause = Object(error).cause ? ` (${messageOf(Object(error).cause)})` : '';
    const message = `The source "${source.name}" failed to load: ${messageOf(error)}${cause}.`;
    return configProblem(config.source, ['sources'], message, 'Check its load() and the service behind it.');
  } finally {
    clearTimeout(timer);
  }
}

function locateEntries(entries: unknown[] | Problem, { name }: ContentSource, { problems }: Search): Located[] {
  if (!Array.isArray(entries)) {
    problems.push(entries);
    return [];
  }
  return entries.flatMap((value, index) => {
    const { data, error } = entrySchema.safeParse(value);
    if (error) {
      const message = error.issues.map((issue) => `${issue.path.join('.') || 'entry'}: ${issue.message}.`).join(' ');
      const fix = "Return entries such as { path: '/news/launch', locale: 'en', body: '# Launch' } from load().";
      problems.push(problemAt({ file: `${name}[${index}]`, line: 1 }, message, fix));
      return [];
    }
    const path = pagePath('/', data.path.split('/'));
    const locale = data.locale ? canonicalTag(data.locale) : undefined;
    const entry = { body: data.body, frontMatter: data.frontMatter ?? undefined };
    const file = `${name}:${path}${locale ? ` (${locale})` : ''}`;
    return { file, path, locale, syntax: data.syntax ?? 'markdown', entry };
  });
}

/** Every source of the site, drafts included. No file is read yet. */
export async function discover(options: Omit<Search, keyof Discovery>): Promise<Discovery> {
  const search: Search = { ...options, localeFolders: new Map(), folders: new Set() };
  const { sources } = search.config;
  const loaded = await Promise.all(sources.map((source) => loadEntries(source, search)));
  const entries = sources.flatMap((source, index) => locateEntries(loaded[index]!, source, search));
  const files = search.config.mounts.flatMap((mount) => locateFiles(mount, search));
  return { sources: [...files, ...entries], localeFolders: search.localeFolders, folders: search.folders };
}
