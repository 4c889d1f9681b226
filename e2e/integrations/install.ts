import { cpSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { cli } from '../apps/support/app';
import { linkModules, npmInstall, startInstallFrom, tarball } from '../apps/support/install';
import { once } from '../support/once';
import { run, type Options } from '../support/process';

const APPS = path.join(import.meta.dirname, 'apps');

const DEPENDENCIES = {
  '@clerk/nextjs': '7.10.0',
  '@modelcontextprotocol/server': '2.6.0',
  '@sentry/nextjs': '11.27.0',
  '@supabase/ssr': '0.12.7',
  '@supabase/supabase-js': '2.120.1',
  'better-auth': '1.7.30',
  next: '16.5.2',
  'next-auth': '5.0.0-beta.32',
  'next-intl': '4.16.2',
  react: '19.3.1',
  'react-dom': '19.3.1',
};

export interface Builds {
  /** The app as its author wrote it. */
  before: string;
  /** The same after `init --yes`, with no edit. */
  after: string;
}

/** Builds an app twice. The second build starts from the cache of the first. `postbuild` is left to the caller. */
export async function buildBoth(name: string, env: Options['env']): Promise<Builds> {
  const modules = await once('modules-integrations', async (dir) => {
    await startInstallFrom('next16', dir);
    await npmInstall(dir, { ...DEPENDENCIES, 'next-negotiate': `file:${await tarball()}` }, '--ignore-scripts');
  });
  const dir = await once(`integration-${name}`, async (to) => {
    const cwd = path.join(to, 'after');
    const build = () => run('npx', ['--no-install', 'next', 'build'], { cwd, env });
    cpSync(path.join(APPS, name), cwd, { recursive: true });
    await linkModules(modules, cwd);
    await run('npm', ['pkg', 'set', 'scripts.build=next build'], { cwd });
    await build();
    const before = path.join(to, 'before');
    const isCopied = (file: string) => !['node_modules', '.next/cache'].includes(path.relative(cwd, file));
    cpSync(cwd, before, { recursive: true, verbatimSymlinks: true, filter: isCopied });
    await linkModules(modules, before);
    writeFileSync(
      path.join(cwd, 'init.log'),
      await cli(cwd, 'init', '--yes', ...(name === 'platform' ? ['--mcp'] : [])),
    );
    writeFileSync(path.join(cwd, 'build.log'), await build());
  });
  return { before: path.join(dir, 'before'), after: path.join(dir, 'after') };
}
