import { cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { cli, FIXTURES } from '../../apps/support/app';
import { installed, linkModules } from '../../apps/support/install';
import { run } from '../../support/process';

/** The app's `SITE_URL`. */
export const HOST = 'starter.example';
export const ORIGIN = `https://${HOST}`;

const FIXTURE = path.join(import.meta.dirname, '../fixture');

/** The files that give the app each kind of middleware. Hosts bundle the two in different ways. */
export const MIDDLEWARES: Record<string, Record<string, string>> = {
  middleware: {},
  proxy: {
    'proxy.js': readFileSync(path.join(FIXTURE, 'middleware.js'), 'utf8').replace(
      'function middleware',
      'function proxy',
    ),
  },
};

export function writeFiles(dir: string, files: Record<string, string>): void {
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(path.dirname(path.join(dir, name)), { recursive: true });
    writeFileSync(path.join(dir, name), text);
  }
}

/** Puts the one app that every host gets into `dir`, wired by `init` and not yet built. `modules` is an install. */
export async function createApp(dir: string, files: Record<string, string> = {}, modules?: string): Promise<void> {
  mkdirSync(dir, { recursive: true });
  await linkModules(modules ?? (await installed('next16')), dir);
  cpSync(FIXTURE, dir, { recursive: true });
  for (const locale of ['en', 'de']) {
    const notes = path.join(locale, 'notes');
    cpSync(path.join(FIXTURES, 'notes', notes), path.join(dir, 'content', notes), { recursive: true });
  }
  writeFiles(dir, files);
  if ('proxy.js' in files) rmSync(path.join(dir, 'middleware.js'));
  await run('npm', ['pkg', 'set', 'scripts.build=next build'], { cwd: dir });
  await cli(dir, 'init', '--yes');
  const config = path.join(dir, 'negotiate.config.mjs');
  const settings = "  listings: true,\n  paths: { '/price': { listed: true } },\n});";
  writeFileSync(config, readFileSync(config, 'utf8').replace(/^\}\);$/m, settings));
}
