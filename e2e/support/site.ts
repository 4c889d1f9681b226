import { cpSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { test as base } from '@playwright/test';
import { withBuildCache } from './build-cache';
import { freePort, nextBin, run, startNext, type Options, type Running } from './process';
import { scratch } from './scratch';

export const CHECKOUT = path.resolve(import.meta.dirname, '../..');

const SITE_FILES =
  'app content public dist package.json tsconfig.json next.config.ts negotiate.config.ts middleware.ts instrumentation.ts';

/** It stands in for docs/, so that no fork is slower for the manual, and no test rests on its words. */
const MANUAL = `---
description: The first steps, from installing the package to a page that answers in markdown.
updated: 2026-12-21
---

# Getting started

${['Install', 'Build', 'Deploy'].map((step) => `## ${step}\n\n${`${step} it as the real manual says. `.repeat(40)}`).join('\n\n')}
`;

/**
 * A fork of the reference site in the scratch folder, so that no test touches the checkout's own build. The app and the
 * library may each come from another checkout.
 */
export async function copySite(name: string, app = CHECKOUT, library = CHECKOUT): Promise<string> {
  const dir = scratch(name);
  rmSync(dir, { recursive: true, force: true });
  mkdirSync(dir, { recursive: true });
  for (const file of SITE_FILES.split(' ')) {
    const source = path.join(file === 'dist' || file === 'package.json' ? library : app, file);
    if (existsSync(source)) cpSync(source, path.join(dir, file), { recursive: true });
  }
  // The starter leaves `cors` off, and the wire tests cover it.
  const config = path.join(dir, 'negotiate.config.ts');
  writeFileSync(config, readFileSync(config, 'utf8').replace(/^ *dictionary: true,/m, '  cors: true,\n$&'));
  writeFiles(dir, { 'docs/README.md': MANUAL });
  // Turbopack follows no symlink out of the app. Hard links are quick, where the file system allows them.
  const [from, to] = [path.join(library, 'node_modules'), path.join(dir, 'node_modules')];
  await run('cp', ['-al', from, to]).catch(() => {
    rmSync(to, { recursive: true, force: true });
    cpSync(from, to, { recursive: true, verbatimSymlinks: true });
  });
  return dir;
}

export function writeFiles(dir: string, files: Record<string, string | Uint8Array>): void {
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(path.dirname(path.join(dir, name)), { recursive: true });
    writeFileSync(path.join(dir, name), text);
  }
}

export function postbuild(dir: string): Promise<string> {
  return run(process.execPath, ['dist/cli/main.js', 'postbuild'], { cwd: dir });
}

/** `npm run build`, but for the library, which is built already. */
async function buildSite(dir: string, env: Options['env']): Promise<void> {
  await withBuildCache('site', dir, () => run(process.execPath, [nextBin(dir), 'build'], { cwd: dir, env }));
  await postbuild(dir);
}

export interface Site extends Running {
  dir: string;
}

/** Builds a fork once for the whole run, with its own address as `SITE_URL`, and starts it. */
export async function startFork(name: string, prepare: (dir: string) => void = () => {}): Promise<Site> {
  const dir = scratch(name);
  const stamp = path.join(dir, 'port');
  const failure = path.join(dir, 'failure');
  // Playwright starts a new worker after each failure, and that one finds the build, or why there is none.
  if (existsSync(failure)) throw new Error(readFileSync(failure, 'utf8'));
  if (!existsSync(stamp)) {
    const port = await freePort();
    prepare(await copySite(name));
    await buildSite(dir, { SITE_URL: `http://127.0.0.1:${port}` }).catch((error: Error) => {
      writeFileSync(failure, error.message);
      throw error;
    });
    writeFileSync(stamp, String(port));
  }
  return { ...(await startNext(dir, { port: Number(readFileSync(stamp, 'utf8')) })), dir };
}

/** `site` is the reference site's production build under `next start`. */
export const test = base.extend<object, { site: Site }>({
  site: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern
    async ({}, use) => {
      const site = await startFork('site');
      await use(site);
      await site.stop();
    },
    { scope: 'worker', timeout: 600_000 },
  ],
});

export { expect } from '@playwright/test';
