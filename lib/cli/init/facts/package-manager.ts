import { readFileSync } from 'node:fs';
import type { App } from '../app.js';

interface PackageManager {
  name: 'npm' | 'yarn' | 'pnpm' | 'bun';
  /** Whether `postbuild` runs by itself after `build`. */
  runsPostScripts: boolean;
}

const LOCKFILES = ['package-lock.json', 'yarn.lock', 'pnpm-lock.yaml', 'bun.lock', 'bun.lockb'];

/** The package manager of the app, by its own files and its workspace's. */
export function packageManagerOf(app: App): PackageManager {
  const find = (name: string, pattern: RegExp): string | undefined =>
    app.filesUp([name]).flatMap((file) => pattern.exec(readFileSync(file, 'utf8'))?.[1] ?? [])[0];
  const npmrc = (key: string): string | undefined => find('.npmrc', new RegExp(`^\\s*${key}\\s*=\\s*"?(\\w+)`, 'm'));

  const [declared, major] = find('package.json', /"packageManager"\s*:\s*"(\w+@\d+)/)?.split('@') ?? [];
  const [marker = ''] = app.filesUp([...LOCKFILES, '.yarnrc.yml', 'pnpm-workspace.yaml']);
  const name = declared ?? /(yarn|pnpm|bun)[^\\/]*$/.exec(marker)?.[1];

  if (name === 'yarn') {
    const modern = app.filesUp(['.yarnrc.yml']).length > 0 || find('yarn.lock', /^(__metadata):/m) !== undefined;
    return { name, runsPostScripts: major ? major === '1' : !modern };
  }
  if (name === 'pnpm') {
    const setting = find('pnpm-workspace.yaml', /^enablePrePostScripts:\s*(\w+)/m) ?? npmrc('enable-pre-post-scripts');
    // They are on by default from pnpm 9, whose lockfile has that version too.
    const version = Number(major ?? find('pnpm-lock.yaml', /^lockfileVersion:\s*['"]?(\d+)/m) ?? 9);
    return { name, runsPostScripts: setting ? setting === 'true' : version >= 9 };
  }
  if (name === 'bun') return { name, runsPostScripts: true };
  return { name: 'npm', runsPostScripts: npmrc('ignore-scripts') !== 'true' };
}
