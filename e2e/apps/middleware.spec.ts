import { randomUUID } from 'node:crypto';
import { renameSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from '@playwright/test';
import { filesUnder } from '../../lib/system/walk';
import { ask, BROWSER } from '../support/http';
import { startNext, type Running } from '../support/process';
import { cli, read } from './support/app';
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
          // With no hook, JSON at a URL with no route may be an API's, so the app's middleware is asked that first.
          const isTwice = env === HOOK_OFF && page === '/mine' && sent.accept === 'application/json';
          expect([answer.status, answer.runs, answer.text], href).toEqual([
            200,
            isTwice ? [page, page] : [page],
            expect.stringContaining(words),
          ]);
          expect(answer.headers['set-cookie']).toEqual([
            `refresh=${token}-next; Path=/`,
            ...(isTwice ? [`refresh=${token}-next-next; Path=/`] : []),
          ]);
          expect(answer.headers['x-workshop']).toBe('open');
          if (words.startsWith('Account')) expect(answer.text).toContain(`with ${token}-next`);
          if (sent !== BROWSER) expect(answer.headers['cache-control']).toContain('private');
          // Next shows a page what middleware sets on a response. This one is never read from a request.
          expect(answer.text).not.toMatch(env === HOOK_OFF ? /x-negotiate(?!-route)/ : /x-negotiate/);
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
      const claim = `x ${JSON.stringify({ value: { href: '/vault', asks: 'html' }, expires: Date.now() + 9999 })}`;
      const tricks: Record<string, string>[] = [
        {},
        { 'x-negotiate-request': claim, 'x-negotiate-plan': claim },
        { 'x-negotiate-hook': 'taken' },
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
      expect((await get('/vault', BROWSER)).status).toBe(307);
      for (const failed of [await get('/hours.md'), await get('/vault.md')])
        expect([failed.status, failed.text]).toEqual([500, expect.stringContaining('could not be made')]);
    });
  });
}

test.describe('A guard that knows a source under one of its URLs', () => {
  const wire = (edit: (dir: string) => void) => async (dir: string) => {
    await cli(dir, 'init', '--yes');
    writeFileSync(path.join(dir, 'app-middleware.js'), read(dir, 'app-middleware.js').replace('(\\/de)?', ''));
    edit(dir);
  };
  const replaceIn = (file: string, from: string, to: string) => (dir: string) =>
    writeFileSync(path.join(dir, file), read(dir, file).replace(from, to));

  test('stops `next build` if it was wired to run for each URL', async () => {
    test.setTimeout(SETUP_TIMEOUT);
    await expect(
      buildWorkshop(BUSY, 'each-url', wire(replaceIn('middleware.js', ', runOnce: true', ''))),
    ).rejects.toThrow(/middleware\.js:\d+: Your middleware runs once[^]*`runOnce: true`/);
  });

  test('stops `postbuild`, which names the URL that is open, unless the config says that it is meant', async () => {
    test.setTimeout(SETUP_TIMEOUT);
    const building = buildWorkshop(
      BUSY,
      'unguarded',
      wire(() => {}),
    );
    await expect(building).rejects.toThrow(/Anyone gets \/de\/plans, though[^]*guardedByLanguage/);
    const meant = replaceIn('negotiate.config.mjs', '});', "paths: { '/plans': { guardedByLanguage: true } } });");
    expect(read(await buildWorkshop(BUSY, 'meant', wire(meant)), 'build.log')).toContain('ahead of time');
  });
});
