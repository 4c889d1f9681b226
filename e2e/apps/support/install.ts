import { cpSync, existsSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { once } from '../../support/once';
import { run } from '../../support/process';
import { CHECKOUT } from '../../support/site';

const COMMON = {
  react: '19.3.1',
  'react-dom': '19.3.1',
  '@types/node': '20.19.43',
  '@types/react': '19.3.4',
};

/** The optional peer that `init --mcp` asks for. */
const MCP = { '@modelcontextprotocol/server': '2.6.0' };

/** Installing is the slow part, so the apps share two sets of dependencies. */
const SETS = {
  next16: { ...COMMON, next: '16.5.2', typescript: '6.0.3', 'next-intl': '4.16.2', ...MCP },
  next15: {
    ...COMMON,
    next: '15.5.31',
    typescript: '5.9.3',
    '@next/mdx': '15.5.28',
    '@mdx-js/loader': '3.1.1',
    '@mdx-js/react': '3.1.1',
    ...MCP,
  },
};

export type DependencySet = keyof typeof SETS;

/** `npm pack` in a fresh fork, so that no stale file of the checkout's `dist/` can stand in for a missing one. */
export async function tarball(): Promise<string> {
  const dir = await once('tarball', async (to) => {
    const fork = path.join(to, 'fork');
    await copyCheckout(fork);
    await linkModules(CHECKOUT, fork);
    await run('npm', ['pack', '--pack-destination', to], { cwd: fork });
    rmSync(fork, { recursive: true });
  });
  return path.join(dir, readdirSync(dir)[0]);
}

export async function npmInstall(dir: string, dependencies: Record<string, string>, ...flags: string[]) {
  writeFileSync(path.join(dir, 'package.json'), JSON.stringify({ name: 'app', private: true, dependencies }, null, 2));
  await run('npm', ['install', '--no-audit', '--no-fund', '--prefer-offline', ...flags], { cwd: dir });
}

/** A folder with a package.json and the node_modules of `set`, the tarball among them. */
export function installed(set: DependencySet): Promise<string> {
  return once(set, async (dir) => npmInstall(dir, { ...SETS[set], 'next-negotiate': `file:${await tarball()}` }));
}

/** Turbopack follows no symlink out of the app. Hard links are quick, and both folders are in the scratch space. */
export async function linkModules(from: string, to: string): Promise<void> {
  cpSync(path.join(from, 'package.json'), path.join(to, 'package.json'));
  const [source, target] = [from, to].map((dir) => path.join(dir, 'node_modules'));
  await run('cp', ['-al', source, target]).catch(() => {
    rmSync(target, { recursive: true, force: true });
    cpSync(source, target, { recursive: true, verbatimSymlinks: true });
  });
}

/** Gives `dir` the packages of `set`, so that its own install fetches only what differs, and removes what it lacks. */
export async function startInstallFrom(set: DependencySet, dir: string): Promise<void> {
  await linkModules(await installed(set), dir);
  // npm would write to this through the hard link.
  rmSync(path.join(dir, 'node_modules/.package-lock.json'));
}

/** What a clone would hold, with any uncommitted work. */
export async function copyCheckout(to: string): Promise<void> {
  const list = await run('git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard'], { cwd: CHECKOUT });
  for (const file of list.split('\0').filter((name) => name && existsSync(path.join(CHECKOUT, name)))) {
    cpSync(path.join(CHECKOUT, file), path.join(to, file));
  }
}
