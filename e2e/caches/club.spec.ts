import path from 'node:path';
import { expect, test } from '@playwright/test';
import { cli } from '../apps/support/app';
import { buildClub, startClub, testAccess } from '../apps/support/club';
import { served, type Served } from '../apps/support/serving';
import { ask } from '../support/http';
import { attempt, freePort, type Running } from '../support/process';
import { startNginx } from './nginx';
import { varnish } from './recipes';

/** Runs a server in front of the club for the tests of the surrounding `describe`. */
function behind(start: (origin: Served) => Promise<Running>): Pick<Served, 'get' | 'app'> {
  const origin = served(buildClub, {}, startClub('recorded'));
  let front: Running;
  test.beforeAll(async () => void (front = await start(origin)));
  test.afterAll(() => front.stop());
  return { app: origin.app, get: (href, headers, method) => ask(front.url, href, headers, method) };
}

test.describe('An app that withholds pages, behind Varnish', () => {
  const site = behind(({ url, app }) => varnish()(new URL(url()).host, app().dir));
  testAccess(site);

  test('Varnish does keep what is public', async () => {
    await site.get('/docs/open.md');
    expect((await site.get('/docs/open.md')).headers['x-varnish']).toMatch(/^\d+ \d+$/);
  });
});

test.describe('An app that withholds pages, exported to nginx', () => {
  const site = behind(async ({ url, app }) => {
    const port = await freePort();
    await cli(app().dir, 'export', '--listen', `127.0.0.1:${port}`, '--upstream', url());
    return startNginx(path.join(app().dir, '.negotiate/export/nginx.conf'), port);
  });
  testAccess(site);

  test('the folder holds public text, and no other', async () => {
    const { output } = await attempt('grep', ['-rhoaE', 'The secret of [a-z-]+', '.negotiate/export'], {
      cwd: site.app().dir,
    });
    const names = new Set(
      output
        .trim()
        .split('\n')
        .map((line) => line.split(' ').at(-1)),
    );
    expect(names).toContain('open');
    // The app itself sends the last of these, in a script.
    const open = ['open', 'annex', 'noindex', 'cookies', 'themed', 'named', 'greeting', 'in-a-prop'];
    expect([...names].filter((name) => !open.includes(name!))).toEqual([]);
  });
});
