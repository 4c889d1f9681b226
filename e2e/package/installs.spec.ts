import { existsSync, mkdtempSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from '@playwright/test';
import { buildSync } from 'esbuild';
import { NO_ROUTES } from '../../lib/routing/route-table';
import { cli, read } from '../apps/support/app';
import { copyCheckout, installed, linkModules, npmInstall, tarball } from '../apps/support/install';
import { SETUP_TIMEOUT } from '../apps/support/serving';
import { once } from '../support/once';
import { attempt, run } from '../support/process';
import { scratch } from '../support/scratch';
import { CHECKOUT, writeFiles } from '../support/site';

const USE = `
import { defineConfig, negotiate } from 'next-negotiate';
import { withNegotiation } from 'next-negotiate/config';
import { GET } from 'next-negotiate/handler';
import { register } from 'next-negotiate/instrumentation';
import { createMiddleware } from 'next-negotiate/middleware';
import { PageHead } from 'next-negotiate/pages';
import { getPage } from 'next-negotiate/server';

export const all = [withNegotiation({}), GET, register, createMiddleware(), PageHead, defineConfig({ strict: true })];
// @ts-expect-error A setting has its type.
defineConfig({ strict: 'yes' });
// @ts-expect-error So has a result.
export const type: number = negotiate(new Headers()).type;
// @ts-expect-error And so has a page.
getPage('/').then((page) => page?.meta.tittle);
`;

async function fromGit(dir: string): Promise<void> {
  const repository = await once('repository', async (to) => {
    await copyCheckout(to);
    const identity = ['-c', 'user.name=test', '-c', 'user.email=test@example.com', '-c', 'commit.gpgsign=false'];
    for (const args of [['init'], ['add', '.'], [...identity, 'commit', '-m', 'All']])
      await run('git', args, { cwd: to });
  });
  const { dependencies } = JSON.parse(read(await installed('next16'), 'package.json'));
  await npmInstall(dir, { ...dependencies, 'next-negotiate': `git+${pathToFileURL(repository)}` });
}

const WAYS = {
  tarball: async (dir: string) => linkModules(await installed('next16'), dir),
  git: fromGit,
};

for (const [name, install] of Object.entries(WAYS)) {
  test.describe(`installed from ${name}`, () => {
    let cwd: string;
    const node = (...args: string[]) => run(process.execPath, args, { cwd });
    test.beforeAll(async () => {
      test.setTimeout(SETUP_TIMEOUT);
      cwd = await once(`from-${name}`, install);
    });

    test('it loads by import and by require', async () => {
      const use = "console.log(negotiate(new Headers({ accept: 'text/markdown' })).type, typeof withNegotiation())";
      for (const load of ['await import', 'require']) {
        const code = `const { negotiate } = ${load}('next-negotiate'), { withNegotiation } = ${load}('next-negotiate/config');`;
        const type = load === 'require' ? 'commonjs' : 'module';
        expect(await node(`--input-type=${type}`, '-e', code + use)).toBe('text/markdown object\n');
      }
    });

    test('a CommonJS middleware works once it is bundled', async () => {
      const site = { origin: 'http://a.test', basePath: '', defaultLocale: 'en', locales: { en: 'en' } };
      const manifest = {
        secret: 'abcd',
        routes: NO_ROUTES,
        site: { ...site, pages: { '/a': { en: 0 } }, indexes: [], rules: [] },
      };
      writeFiles(cwd, {
        'manifest.mjs': `export default ${JSON.stringify(manifest)};`,
        'ask.cjs': `
          const request = new (require('next/server').NextRequest)('http://a.test/a.md');
          require('next-negotiate/middleware').createMiddleware()(request).then(({ headers }) => console.log(...headers));`,
      });
      const alias = { 'next-negotiate/generated/manifest': './manifest.mjs' };
      const options = { absWorkingDir: cwd, alias, external: ['next'], bundle: true, platform: 'node' } as const;
      buildSync({ ...options, entryPoints: ['ask.cjs'], outfile: 'bundle.cjs' });
      expect(await node('bundle.cjs')).toContain('http://a.test/api/negotiate/');
    });

    test('it is typed, as an ES module and as CommonJS', async () => {
      writeFiles(cwd, { 'use.mts': USE, 'use.cts': USE });
      for (const module of ['preserve', 'node16']) {
        const flags = ['--noEmit', '--strict', '--skipLibCheck', '--types', 'node', '--module', module];
        expect(await node('node_modules/typescript/bin/tsc', ...flags, 'use.mts', 'use.cts')).toBe('');
      }
    });

    test('every command of the CLI loads', async () => {
      expect((await cli(cwd, '--version')).trim()).toBe(JSON.parse(read(CHECKOUT, 'package.json')).version);
      for (const command of ['create', 'init', 'check', 'audit', 'postbuild', 'export']) {
        expect(await cli(cwd, command, '--help')).toContain(`Usage: next-negotiate ${command}`);
      }
      const refused = await attempt('npx', ['--no-install', 'next-negotiate', 'init', '--yes'], { cwd });
      expect(refused).toEqual({ code: 2, output: expect.stringContaining('no app/ or pages/ folder') });
    });

    test('create writes a site that gets the library from the same place, and overwrites nothing', async () => {
      const site = path.join(mkdtempSync(scratch('created-')), 'my site');
      await cli(cwd, 'create', site, '--no-install');
      const spec = JSON.parse(read(site, 'package.json')).dependencies['next-negotiate'];
      if (name === 'git') expect(spec).toBe(JSON.parse(read(cwd, 'package.json')).dependencies['next-negotiate']);
      else
        expect(readFileSync(path.join(site, spec.replace('file:', ''))).equals(readFileSync(await tarball()))).toBe(
          true,
        );
      const files = readdirSync(site, { recursive: true, encoding: 'utf8' });
      expect(files).toEqual(expect.arrayContaining(['.gitignore', 'content/index.mdx', 'app/[locale]/layout.tsx']));
      expect(files.filter((file) => /^lib|demo|\.test\./.test(file))).toEqual([]);
      expect(read(site, 'next.config.ts')).not.toMatch(/playground|tokenizer/);
      await expect(cli(cwd, 'create', site)).rejects.toThrow('is not empty');
    });

    test("it brings none of the site's content or dependencies", () => {
      const absent = ['shiki', '@playwright/test', 'eslint', 'next-negotiate/content', 'next-negotiate/app'];
      expect(absent.filter((each) => existsSync(path.join(cwd, 'node_modules', each)))).toEqual([]);
    });
  });
}
