import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { messageOf, UserError } from '../../system/errors.js';
import { foldersUp, isFile, statOf } from '../../system/files.js';
import { filesUnder } from '../../system/walk.js';
import { NextSettings } from './facts/next-settings.js';
import { readScript } from './script.js';

/** The shape of the app. Folders are relative to `root`. */
export interface App {
  root: string;
  /** Next's major and minor version. */
  next: [number, number];
  typescript: boolean;
  appDir?: string;
  pagesDir?: string;
  /** Where Next looks for middleware and instrumentation: `src/`, or empty. */
  base: string;
  /** Next's `pageExtensions`, which those files and the route handler must have too. */
  extensions: string[];
  /** The packages that package.json lists. */
  packages: string[];
  scripts: Record<string, string>;
  settings: NextSettings;
}

/** In the order that Next looks for them. */
export const NEXT_CONFIGS = ['js', 'mjs', 'ts', 'mts'].map((extension) => `next.config.${extension}`);

const DEFAULT_EXTENSIONS = ['tsx', 'ts', 'jsx', 'js'];

function readPackage(root: string): Record<'dependencies' | 'scripts', Record<string, string>> {
  const file = path.join(root, 'package.json');
  if (!isFile(file)) throw new UserError(`There is no package.json in ${root}. Run this in your Next.js app's folder.`);
  try {
    const { dependencies, devDependencies, scripts } = JSON.parse(readFileSync(file, 'utf8').replace(/^\uFEFF/, ''));
    const commands = Object.entries<string>(scripts ?? {}).filter(([, command]) => typeof command === 'string');
    return { dependencies: { ...devDependencies, ...dependencies }, scripts: Object.fromEntries(commands) };
  } catch (error) {
    throw new UserError(`${file} cannot be read: ${messageOf(error)}. Mend it, and run this again.`);
  }
}

function installedNext(root: string): string | undefined {
  const folders = createRequire(path.join(root, 'package.json')).resolve.paths('next') ?? [];
  const file = folders.map((folder) => path.join(folder, 'next/package.json')).find(isFile);
  return file && (JSON.parse(readFileSync(file, 'utf8')) as { version: string }).version;
}

function nextVersion(root: string, range: string | undefined): App['next'] {
  const installed = installedNext(root);
  if (!installed && !range) throw new UserError(`${root} does not use Next.js. Run this in your app's own folder.`);
  // `latest`, `canary` and `catalog:` name no version.
  const [, major = '16', minor = '5'] = /(\d+)(?:\.(\d+))?/.exec(installed ?? range!) ?? [];
  const mayRise = !installed && range!.startsWith('^');
  if (Number(major) < 15 || (major === '15' && Number(minor) < 5 && !mayRise)) {
    throw new UserError(
      `next-negotiate needs Next.js 15.5 or later, and this app has ${installed ?? range}. Upgrade it.`,
    );
  }
  return [Number(major), Number(minor)];
}

export function isFolder(root: string, name: string): boolean {
  return statOf(path.join(root, name))?.isDirectory() ?? false;
}

export function firstFile(root: string, names: string[]): string | undefined {
  return names.find((name) => isFile(path.join(root, name)));
}

/** The files with one of these names, from `root` up to the top of its repository, where a workspace keeps its settings. */
export function filesUp(root: string, names: string[]): string[] {
  const folders = foldersUp(root);
  const top = folders.findIndex((dir) => statOf(path.join(dir, '.git')));
  return folders
    .slice(0, top + 1 || undefined)
    .flatMap((dir) => names.map((name) => path.join(dir, name)).filter(isFile));
}

export function readApp(root: string): App {
  const { dependencies, scripts } = readPackage(root);
  const next = nextVersion(root, dependencies.next);
  const [appDir, pagesDir] = ['app', 'pages'].map((name) => [name, `src/${name}`].find((dir) => isFolder(root, dir)));
  const routes = pagesDir ?? appDir;
  if (!routes) throw new UserError(`${root} has no app/ or pages/ folder. Run this in your Next.js app's own folder.`);
  const settings = new NextSettings(root, readScript(root, firstFile(root, NEXT_CONFIGS)));
  return {
    root,
    next,
    typescript: firstFile(root, ['tsconfig.json', 'next.config.ts', 'next.config.mts']) !== undefined,
    appDir,
    pagesDir,
    base: routes.startsWith('src/') ? 'src/' : '',
    extensions: settings.list('pageExtensions') ?? DEFAULT_EXTENSIONS,
    packages: Object.keys(dependencies),
    scripts,
    settings,
  };
}

/** The file that Next takes for `stem`, such as `src/middleware`. */
export function conventionFile(app: App, stem: string): string | undefined {
  return firstFile(
    app.root,
    app.extensions.map((extension) => `${stem}.${extension}`),
  );
}

/**
 * The name for a new file that Next will recognise as `stem`. All that init writes is valid as JavaScript and as
 * TypeScript.
 */
export function newFile({ typescript, extensions }: App, stem: string): string {
  const wanted = typescript ? ['ts', 'tsx', 'js', 'jsx'] : ['js', 'jsx', 'ts', 'tsx'];
  const [extension] = wanted.flatMap((last) => extensions.filter((each) => each.split('.').at(-1) === last));
  if (!extension) throw new UserError("Next finds no code in this app: add 'js' or 'ts' to `pageExtensions`.");
  return `${stem}.${extension}`;
}

/** Each file's path under `dir`, in segments. */
export function visibleFiles(root: string, dir: string): string[][] {
  return filesUnder(path.join(root, dir), { skip: (name) => /^[_.]|^node_modules$/.test(name) });
}
