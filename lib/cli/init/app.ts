import { readFileSync } from 'node:fs';
import path from 'node:path';
import type { Node } from '@babel/types';
import { readScript, type Script } from '../../input/script.js';
import { findInstalled } from '../../input/resolve-import.js';
import { literalValue, valuesOf } from '../../input/syntax.js';
import { messageOf, UserError } from '../../system/errors.js';
import { foldersUp, isFile, statOf } from '../../system/files.js';
import { filesUnder } from '../../system/walk.js';
import { onlyString } from './facts/values.js';

/** In the order that Next looks for them. */
export const NEXT_CONFIGS = ['js', 'mjs', 'ts', 'mts'].map((extension) => `next.config.${extension}`);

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

function nextVersion(root: string, range: string | undefined): number {
  const file = findInstalled(root, 'next/package.json');
  const version = file ? (JSON.parse(readFileSync(file, 'utf8')) as { version: string }).version : range;
  if (!version) throw new UserError(`${root} does not use Next.js. Run this in your app's own folder.`);
  // `latest`, `canary` and `catalog:` name no version.
  const [, major = '16', minor = '5'] = /(\d+)(?:\.(\d+))?/.exec(version) ?? [];
  const mayRise = version.startsWith('^');
  if (Number(major) < 15 || (major === '15' && Number(minor) < 5 && !mayRise))
    throw new UserError(`next-negotiate needs Next.js 15.5 or later, and this app has ${version}. Upgrade it.`);
  return Number(major);
}

/** The app as it is on disk. Names of files and folders are relative to `root`. */
export class App {
  /** Next's major version. */
  readonly next: number;
  readonly typescript: boolean;
  readonly appDir?: string;
  readonly pagesDir?: string;
  /** Where Next looks for middleware and instrumentation: `src/`, or empty. */
  readonly base: string;
  /** Next's `pageExtensions`, which those files and the route handler must have too. */
  readonly extensions: string[];
  /** The packages that package.json lists. */
  readonly packages: string[];
  readonly scripts: Record<string, string>;
  readonly nextConfig?: Script;

  constructor(readonly root: string) {
    const { dependencies, scripts } = readPackage(root);
    this.packages = Object.keys(dependencies);
    this.scripts = scripts;
    this.next = nextVersion(root, dependencies.next);
    this.appDir = ['app', 'src/app'].find((dir) => this.isFolder(dir));
    this.pagesDir = ['pages', 'src/pages'].find((dir) => this.isFolder(dir));
    const routes = this.pagesDir ?? this.appDir;
    if (!routes)
      throw new UserError(`${root} has no app/ or pages/ folder. Run this in your Next.js app's own folder.`);
    this.base = routes.startsWith('src/') ? 'src/' : '';
    this.typescript = this.firstFile(['tsconfig.json', 'next.config.ts', 'next.config.mts']) !== undefined;
    this.nextConfig = readScript(root, this.firstFile(NEXT_CONFIGS));
    const listed = this.settingNode('pageExtensions');
    const extensions = listed && literalValue(listed);
    this.extensions = Array.isArray(extensions) ? extensions.map(String) : ['tsx', 'ts', 'jsx', 'js'];
  }

  /** The code of a setting in next.config. `false` counts as unset, since a rewrite may have `basePath: false`. */
  settingNode(key: string): Node | undefined {
    return valuesOf(this.nextConfig?.nodes ?? [], key).find((node) => literalValue(node) !== false);
  }

  /** A string in next.config, if it can be read without running that. */
  setting(key: string): string | undefined {
    return onlyString(this.nextConfig, this.settingNode(key));
  }

  isFolder(name: string): boolean {
    return statOf(path.join(this.root, name))?.isDirectory() ?? false;
  }

  firstFile(names: string[]): string | undefined {
    return names.find((name) => isFile(path.resolve(this.root, name)));
  }

  /** The files with one of these names, up to the top of the repository, where a workspace keeps its settings. */
  filesUp(names: string[]): string[] {
    const folders = foldersUp(this.root);
    const top = folders.findIndex((dir) => statOf(path.join(dir, '.git')));
    const within = folders.slice(0, top + 1 || undefined);
    return within.flatMap((dir) => names.map((name) => path.join(dir, name))).filter(isFile);
  }

  /** The file that Next takes for `stem`, such as `src/middleware`. */
  conventionFile(stem: string): string | undefined {
    return this.firstFile(this.extensions.map((extension) => `${stem}.${extension}`));
  }

  /** A name that Next will recognise as `stem`. All that init writes is valid as JavaScript and as TypeScript. */
  newFile(stem: string): string {
    const wanted = this.typescript ? ['ts', 'tsx', 'js', 'jsx'] : ['js', 'jsx', 'ts', 'tsx'];
    const [extension] = wanted.flatMap((last) => this.extensions.filter((each) => each.split('.').at(-1) === last));
    if (!extension) throw new UserError("Next finds no code in this app: add 'js' or 'ts' to `pageExtensions`.");
    return `${stem}.${extension}`;
  }

  /** Each file's path under `dir`, in segments. */
  visibleFiles(dir: string | undefined): string[][] {
    return dir ? filesUnder(path.join(this.root, dir), { skip: (name) => /^[_.]|^node_modules$/.test(name) }) : [];
  }
}
