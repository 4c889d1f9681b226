import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { once } from '../../support/once';
import { freePort, nextBin, run, type Options } from '../../support/process';
import { installed, linkModules, type DependencySet } from './install';

export const FIXTURES = path.resolve(import.meta.dirname, '../fixtures');

/** The pages of `fixtures/notes`, for `testContract`. */
export const TEA = {
  path: '/notes/tea',
  words: { en: 'Brewing tea', de: 'Tee aufgießen' },
  untranslatedPath: '/notes/coffee',
};

export interface Recipe {
  /** Its folder in `fixtures/`: the app as it was before `init`. */
  name: string;
  set: DependencySet;
  /** Whether `fixtures/notes` is added to its content folder. */
  notes?: boolean;
  /** Adds to the app before `init`. */
  prepare?(dir: string): void;
  /** What its author then adds to the generated config. */
  config?: { imports?: string; settings: string };
  /** Whether `next-negotiate postbuild` runs, as it does in `npm run build`. */
  postbuild?: boolean;
  /** Whether `init` adds the MCP endpoint. */
  mcp?: boolean;
  /** For `next build`. */
  args?: string[];
  env?: Options['env'];
}

export interface App {
  dir: string;
  /** The port in its `SITE_URL`. */
  port: number;
}

export function cli(dir: string, ...args: string[]): Promise<string> {
  return run('npx', ['--no-install', 'next-negotiate', ...args], { cwd: dir });
}

function edit(dir: string, report: string, change: (text: string) => string): void {
  const file = path.join(dir, /negotiate\.config\.\w+/.exec(report)![0]);
  writeFileSync(file, change(readFileSync(file, 'utf8')));
}

function configure(dir: string, report: string, { imports = '', settings }: NonNullable<Recipe['config']>): void {
  edit(dir, report, (text) => `${imports}\n${text.replace(/^\}\);$/m, () => `${settings}\n});`)}`);
}

/** Copies the app out of the checkout, gives it the installed tarball, wires it with `init` and builds it. */
export async function buildApp({
  name,
  set,
  notes,
  prepare,
  config,
  postbuild,
  mcp,
  args = [],
  env,
}: Recipe): Promise<App> {
  const dir = await once(`app-${name}`, async (to) => {
    await linkModules(await installed(set), to);
    cpSync(path.join(FIXTURES, name), to, { recursive: true });
    if (notes) cpSync(path.join(FIXTURES, 'notes'), path.join(to, 'content'), { recursive: true });
    prepare?.(to);
    if (postbuild) await run('npm', ['pkg', 'set', 'scripts.build=next build'], { cwd: to });
    const report = await cli(to, 'init', '--yes', ...(mcp ? ['--mcp'] : []));
    if (config) configure(to, report, config);
    const port = await freePort();
    const options = { cwd: to, env: { ...env, SITE_URL: `http://127.0.0.1:${port}` } };
    const log = await (postbuild
      ? run('npm', ['run', 'build', '--', ...args], options)
      : run(process.execPath, [nextBin(to), 'build', ...args], options));
    writeFileSync(path.join(to, 'build.log'), log);
    writeFileSync(path.join(to, 'port'), String(port));
  });
  return { dir, port: Number(read(dir, 'port')) };
}

export function read(dir: string, file: string): string {
  return readFileSync(path.join(dir, file), 'utf8');
}
