import { cpSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { withBuildCache } from '../../support/build-cache';
import { once } from '../../support/once';
import { freePort, run } from '../../support/process';
import { cli, FIXTURES, read } from './app';
import { installed, linkModules, type DependencySet } from './install';

/** An app that was not written for the library, put together from the folders of `fixtures/workshop`. */
export interface Workshop {
  name: string;
  set: DependencySet;
  parts: string[];
  /** Adds to the app before `init`. */
  prepare?(dir: string): void;
}

export const PLAIN: Workshop = { name: 'plain', set: 'next16', parts: ['app-router'] };
export const BUSY: Workshop = { name: 'busy', set: 'next16', parts: ['app-router', 'pages-router', 'busy'] };

export const SMALL_HEAP = { NODE_OPTIONS: '--max-old-space-size=512' };

/** The port of the server that the workshop rewrites `/upstream` to. */
export async function upstreamPort(): Promise<number> {
  const dir = await once('workshop-upstream', async (to) =>
    writeFileSync(path.join(to, 'port'), String(await freePort())),
  );
  return Number(read(dir, 'port'));
}

/** Builds the app as `wire` leaves it, and gives its folder. What the build printed is in `build.log`. */
export function buildWorkshop(
  { name, set, parts, prepare }: Workshop,
  stage: string,
  wire?: (dir: string) => Promise<unknown>,
): Promise<string> {
  return once(`workshop-${name}-${stage}`, async (dir) => {
    await linkModules(await installed(set), dir);
    for (const part of ['common', ...parts]) cpSync(path.join(FIXTURES, 'workshop', part), dir, { recursive: true });
    await run('npm', ['pkg', 'set', 'scripts.build=next build --turbopack'], { cwd: dir });
    prepare?.(dir);
    await wire?.(dir);
    const env = {
      UPSTREAM_URL: `http://127.0.0.1:${await upstreamPort()}`,
      SITE_URL: 'http://site.test',
      // A Server Action's ID is made from this.
      NEXT_SERVER_ACTIONS_ENCRYPTION_KEY: Buffer.alloc(32).toString('base64'),
    };
    const build = () => run('npm', ['run', 'build'], { cwd: dir, env });
    // Most of the time goes to compiling the library, which an app has only once it is wired.
    const cached = `workshop-${set}-${wire ? 'wired' : 'bare'}`;
    writeFileSync(path.join(dir, 'build.log'), await withBuildCache(cached, dir, build));
  });
}

/** The same app before `init --yes`, and after it. */
export async function buildPair(workshop: Workshop): Promise<{ before: string; after: string }> {
  return {
    before: await buildWorkshop(workshop, 'before'),
    after: await buildWorkshop(workshop, 'after', (dir) => cli(dir, 'init', '--yes')),
  };
}
