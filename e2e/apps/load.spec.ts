import { randomUUID } from 'node:crypto';
import { expect, test } from '@playwright/test';
import { ask, BROWSER, type Answer } from '../support/http';
import { startNext, type Running } from '../support/process';
import { HOOK_OFF, SETUP_TIMEOUT } from './support/serving';
import { buildPair, PLAIN, SMALL_HEAP } from './support/workshop';

const MARKDOWN = { accept: 'text/markdown' };

/** Under load an answer is the whole page, or an invitation to come back. */
function expectWholeOrLater(answers: Answer[], lastRow: number): void {
  for (const { status, headers, text } of answers) {
    if (status === 200) expect(text).toContain(`| Board ${lastRow} |`);
    else expect([status, headers['retry-after'], headers['cache-control']]).toEqual([503, '5', 'no-store']);
  }
  expect(answers.map(({ status }) => status)).toContain(200);
}

for (const [hook, env] of Object.entries({ 'with the hook': {}, 'with no hook': HOOK_OFF })) {
  test.describe(`With a heap of 512 MB, ${hook}`, () => {
    let server: Running;
    const get = (href: string, headers = MARKDOWN) => ask(server.url, href, headers);
    const many = (count: number, href: (at: number) => string) =>
      Promise.all(Array.from({ length: count }, (_, at) => get(href(at))));

    test.beforeAll(async () => {
      test.setTimeout(SETUP_TIMEOUT);
      server = await startNext((await buildPair(PLAIN)).after, {
        args: ['-H', '0.0.0.0'],
        env: { ...SMALL_HEAP, ...env },
      });
    });
    test.afterAll(() => server?.stop());

    test('40 requests at once for a long table, each with its own query, leave a browser its page', async () => {
      const answers = many(40, (at) => `/table?rows=3000&utm=${at}`);
      expect((await ask(server.url, '/hours', BROWSER)).status).toBe(200);
      expectWholeOrLater(await answers, 2999);
      const { text } = await get('/table?rows=3000&utm=last');
      expect(text).toContain('(http://site.test/table?rows=3000&utm=last#board-7)');
    });

    test('three tables of 2.7 MB at once do not end the process, and none is refused for good', async () => {
      expectWholeOrLater(await many(3, (at) => `/table?rows=7000&lot=${at}`), 6999);
      expect((await get('/table?rows=7000&lot=2')).status).toBe(200);
    });

    test('a request that is under way at SIGTERM gets its markdown', async () => {
      const lot = randomUUID();
      const answer = get(`/table?wait=1500&lot=${lot}`);
      await expect.poll(server.output, { intervals: [5] }).toContain(`Waiting for lot ${lot}`);
      process.kill(server.pid, 'SIGTERM');
      expect(await answer).toMatchObject({ status: 200, text: expect.stringContaining(`# Timber of lot ${lot}`) });
    });
  });
}
