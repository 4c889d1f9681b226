import { existsSync, rmSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from '@playwright/test';
import { npmInstall, tarball } from '../apps/support/install';
import { SETUP_TIMEOUT } from '../apps/support/serving';
import { BROWSER, isPacked } from '../support/http';
import { once } from '../support/once';
import { run, startNext, type Running } from '../support/process';
import { createApp, ORIGIN, writeFiles } from './support/app';
import { get, testAccess, testFormats } from './support/suite';

const TOOLS = { pnpm: '10.34.10', turbo: '2.11.14' };

const WORKSPACE = {
  'package.json': JSON.stringify({ name: 'workspace', private: true, packageManager: `pnpm@${TOOLS.pnpm}` }),
  'pnpm-workspace.yaml': 'packages: [apps/*]\n',
  // The outputs that Turborepo's guide to Next.js gives.
  'turbo.json': JSON.stringify({
    tasks: {
      build: {
        outputs: ['.next/**', '!.next/cache/**'],
        env: ['SITE_URL'],
        passThroughEnv: ['NEXT_TELEMETRY_DISABLED'],
      },
    },
  }),
  '.gitignore': 'node_modules\n.next\n.turbo\n',
};

test.describe('a Turborepo cache hit in a pnpm workspace', () => {
  let server: Running;
  test.beforeAll(async () => {
    test.setTimeout(SETUP_TIMEOUT);
    const tools = await once('hosts-turbo', (dir) => npmInstall(dir, TOOLS));
    const env = {
      PATH: [path.join(tools, 'node_modules/.bin'), process.env.PATH].join(path.delimiter),
      SITE_URL: ORIGIN,
      TURBO_API: 'http://127.0.0.1:9',
      TURBO_NO_UPDATE_NOTIFIER: '1',
      TURBO_TELEMETRY_DISABLED: '1',
      npm_config_update_notifier: 'false',
    };
    const workspace = await once('hosts-workspace', async (cwd) => {
      const app = path.join(cwd, 'apps/web');
      await createApp(app);
      rmSync(path.join(app, 'node_modules'), { recursive: true });
      const dependencies = {
        next: '16.5.2',
        react: '19.3.1',
        'react-dom': '19.3.1',
        'next-negotiate': await tarball(),
      };
      await run('npm', ['pkg', 'set', '--json', `dependencies=${JSON.stringify(dependencies)}`], { cwd: app });
      writeFiles(cwd, WORKSPACE);
      await run('git', ['init', '--quiet'], { cwd });
      await run('pnpm', ['install', '--prefer-offline'], { cwd, env });
      const build = () => run('turbo', ['run', 'build', '--cache=local:rw'], { cwd, env });
      expect(await build()).toContain('cache miss');
      for (const name of ['.next', '.negotiate']) rmSync(path.join(app, name), { recursive: true });
      expect(await build()).toContain('cache hit');
      expect(existsSync(path.join(app, '.negotiate'))).toBe(false);
    });
    server = await startNext(path.join(workspace, 'apps/web'));
  });
  test.afterAll(() => server?.stop());
  testFormats(() => server.url);
  testAccess(() => server.url);

  test('what postbuild made is restored too', async () => {
    expect(isPacked(await get(server.url, '/about', BROWSER))).toBe(true);
  });
});
