import { cpSync, existsSync } from 'node:fs';
import path from 'node:path';
import { isMade, once } from './once';
import { scratch } from './scratch';

/** Those of Turbopack and TypeScript. Next's data cache and the library's own are left out: they hold an app's text. */
const CACHES = ['turbopack', '.tsbuildinfo'];

function copyCaches(from: string, to: string): void {
  for (const name of CACHES.filter((each) => existsSync(path.join(from, each))))
    cpSync(path.join(from, name), path.join(to, name), { recursive: true });
}

/**
 * Runs `build` in `dir`. The first build of each `app` is cold, and its other copies start from that one's caches, as a
 * second deploy would. An unrelated app gains nothing from them.
 */
export async function withBuildCache<Result>(app: string, dir: string, build: () => Promise<Result>): Promise<Result> {
  const [name, own] = [`build-cache-${app}`, path.join(dir, '.next/cache')];
  if (isMade(name)) copyCaches(scratch(name), own);
  const result = await build();
  await once(name, async (to) => copyCaches(own, to));
  return result;
}
