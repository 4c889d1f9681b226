import { randomUUID } from 'node:crypto';
import { renameSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from '@playwright/test';
import { filesUnder } from '../../lib/system/walk';
import { ask, BROWSER } from '../support/http';
import { startNext, type Running } from '../support/process';
import { cli, read, wireAsEarlier } from './support/app';
import { HOOK_OFF, SETUP_TIMEOUT } from './support/serving';
import { buildPair, buildWorkshop, BUSY } from './support/workshop';

const MARKDOWN = { accept: 'text/markdown' };
const GERMAN = { 'accept-language': 'de' };

function serving(build: () => Promise<string>, env: Record<string, string>) {
  let server: Running;
  test.beforeAll(async () => {
    test.setTimeout(SETUP_TIMEOUT);
    server = await startNext(await build(), { args: ['-H', '0.0.0.0'], env });
  });
  test.afterAll(() => server?.stop());
  /** The answer, and the paths for which the app's middleware ran with this request's headers. */
  return async (href: string, headers: Record<string, string> = {}, method?: string, body?: Buffer) => {
    const [id, end] = [randomUUID(), randomUUID()];
    const answer = await ask(server.url, href, { ...headers, 'x-case': id }, method, body);
    await ask(server.url, '/health.json', { 'x-case': end });
    await expect.poll(server.output, { intervals: [5] }).toContain(end);
    const lines = server.output().match(new RegExp(`(?<=^middleware ).*${id}.*`, 'gm')) ?? [];
    return { ...answer, runs: lines.map((line) => JSON.parse(line)[1] as string) };
  };
}

async function wireEarlier(dir: string): Promise<void> {
  await cli(dir, 'init', '--yes');
  wireAsEarlier(dir, 'middleware.js');
  // This guard knows the page under one of its URLs.
  writeFileSync(path.join(dir, 'app-middleware.js'), read(dir, 'app-middleware.js').replace('(\\/de)?', ''));
}

function withToken(headers: Record<string, string>) {
  const token = randomUUID();
  return { token, headers: { ...headers, cookie: `refresh=${token}` } };
}

for (const [hook, env] of Object.entries({ 'with the hook': {}, 'with no hook': HOOK_OFF })) {
  test.describe(`The app's middleware, ${hook}`, () => {
    const get = serving(async () => (await buildPair(BUSY)).after, env);

    test('runs once in any format, and its cookies and request headers hold', async () => {
      const pages = { '/account': 'Account of member', '/mine': 'Account of member', '/de/plans': 'Das Geheimnis' };
      for (const [page, words] of Object.entries({ ...pages, '/vault': 'The secret', '/stock': 'x-user: member' })) {
        const asks = [BROWSER, MARKDOWN, { accept: 'application/json' }].map((headers) => [page, headers] as const);
        for (const [href, sent] of [...asks, [`${page}.md`, {}] as const]) {
          const { token, headers } = withToken(sent);
          const answer = await get(href, headers);
          expect([answer.status, answer.runs, answer.text], href).toEqual([
            200,
            [page],
            expect.stringContaining(words),
          ]);
          expect(answer.headers['set-cookie']).toEqual([`refresh=${token}-next; Path=/`]);
          expect(answer.headers['x-workshop']).toBe('open');
          if (words.startsWith('Account')) expect(answer.text).toContain(`with ${token}-next`);
          if (sent !== BROWSER) expect(answer.headers['cache-control']).toContain('private');
          expect(answer.text).not.toContain('x-negotiate-middleware');
        }
      }
    });

    test('gets its say on a translation that was negotiated, in a request of its own', async () => {
      for (const [href, headers] of [['/guide', BROWSER] as const, ['/guide.md', {}] as const]) {
        const { status, headers: got, runs } = await get(href, { ...headers, ...GERMAN });
        expect([status, got.location, runs]).toEqual([307, `/de${href}`, ['/guide']]);
        expect(got['cache-control']).toContain('private');
      }
      const pinned = await get('/en/guide.md', GERMAN);
      expect([pinned.text, pinned.runs]).toEqual([expect.stringContaining('Sharpening'), ['/guide']]);
    });

    test('guards every spelling, and no header gets a reader past it', async () => {
      const shown = (await get('/account.md')).text;
      const internal = /x-negotiate-internal: (\w+)/.exec(shown)![1];
      const result = `x ${encodeURIComponent(JSON.stringify({ page: ' /vault', expires: Date.now() + 9999 }))}`;
      const tricks: Record<string, string>[] = [
        {},
        { 'x-negotiate-internal': internal, 'x-negotiate-middleware': result },
        { 'x-negotiate-hook': internal },
        { 'content-length': '1' },
        { 'transfer-encoding': 'chunked' },
      ];
      for (const page of ['/vault', '/plans', '/de/plans']) {
        const encoded = page.replace(/.$/, (last) => `%${last.charCodeAt(0).toString(16)}`);
        for (const href of [
          page,
          ...['.md', '.html', '.json', '/index.md'].map((end) => page + end),
          `${encoded}.md`,
        ]) {
          for (const trick of tricks) {
            const body = 'content-length' in trick || 'transfer-encoding' in trick ? Buffer.from('x') : undefined;
            const { text } = await get(href, { ...MARKDOWN, ...trick }, 'GET', body);
            expect(text, `${href} ${JSON.stringify(trick)}`).not.toMatch(/secret|Geheimnis/);
          }
        }
      }
    });

    test('fails as it would without us', async () => {
      for (const headers of [BROWSER, MARKDOWN]) {
        const { status, runs } = await get('/broken', headers);
        expect([status, runs[0]]).toEqual([500, '/broken']);
      }
    });
  });

  test.describe(`With the wiring of an earlier release, ${hook}`, () => {
    const build = () => buildWorkshop(BUSY, 'earlier', wireEarlier);
    const get = serving(build, env);

    test('a guard on one URL of a page still covers the others, and keeps its HTML private', async () => {
      for (const href of ['/de/plans', '/de/plans.md']) expect((await get(href, BROWSER)).status, href).toBe(307);
      const member = await get('/vault', { ...BROWSER, cookie: 'member=1' });
      expect([member.status, member.headers['cache-control']]).toEqual([200, expect.stringContaining('private')]);
    });

    test('a second run gets the cookies that the first one set', async () => {
      const { token, headers } = withToken(BROWSER);
      const answer = await get('/de/guide', headers);
      expect([answer.status, answer.runs]).toEqual([200, ['/guide', '/de/guide']]);
      expect(answer.headers['set-cookie']).toEqual([`refresh=${token}-next-next; Path=/`]);
      const account = await get('/account.md', withToken({}).headers);
      expect([account.status, account.runs]).toEqual([200, ['/account']]);
    });

    test("HTML keeps the app's caching", async () => {
      expect((await get('/hours', BROWSER)).headers['cache-control']).toBe('s-maxage=31536000');
    });

    if (env === HOOK_OFF) return;

    test('after the upgrade, postbuild names the URL that this guard does not know', async () => {
      test.setTimeout(SETUP_TIMEOUT);
      const dir = await buildWorkshop(BUSY, 'upgraded', async (to) => {
        await wireEarlier(to);
        await cli(to, 'init', '--yes');
      });
      expect(read(dir, 'build.log').match(/anyone gets [^,]+/g)).toEqual(['anyone gets /de/plans']);
      expect(read(dir, 'middleware.js')).toBe(read((await buildPair(BUSY)).after, 'middleware.js'));
    });

    test('the build warns about uploads', async () => {
      const log = read(await build(), 'build.log');
      expect(log).toMatch(/middleware\.js:7: .*cuts uploads at 10 MB.*\n.*next-negotiate init/);
    });
  });

  test.describe(`With a store that cannot be read, ${hook}`, () => {
    const indexes = async () => {
      const { after } = await buildPair(BUSY);
      const names = ['.negotiate', '.next'].flatMap((dir) =>
        filesUnder(path.join(after, dir)).map((each) => [dir, ...each]),
      );
      return names
        .map((each) => path.join(after, ...each))
        .filter((file) => /data\/index-\w+\.json(\.away)?$/.test(file));
    };
    const get = serving(async () => {
      for (const file of await indexes()) renameSync(file, `${file}.away`);
      return (await buildPair(BUSY)).after;
    }, env);
    test.afterAll(async () => {
      for (const file of await indexes()) renameSync(file, file.replace(/\.away$/, ''));
    });

    test("the app's pages and routes answer, and its guard holds", async () => {
      for (const href of ['/hours', '/account', '/de/guide', '/api/echo', '/prices.txt'])
        expect((await get(href, BROWSER)).status, href).toBe(200);
      expect((await get('/nowhere', { accept: 'application/json' })).status).toBe(404);
      expect((await get('/vault.md')).status).toBe(307);
      const failed = await get('/hours.md');
      expect([failed.status, failed.text]).toEqual([500, expect.stringContaining('could not be made')]);
    });
  });
}
