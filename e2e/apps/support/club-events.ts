import { randomBytes } from 'node:crypto';
import path from 'node:path';
import { expect, test } from '@playwright/test';
import { BROWSER } from '../../support/http';
import { connect } from '../../support/mcp';
import { MEMBER } from './guard';
import type { Served } from './serving';

/** The environment in which the club prints its callback's events and its tracer's spans. */
export const OBSERVED = {
  PRINT_EVENTS: '1',
  NODE_OPTIONS: `--import ${path.resolve(import.meta.dirname, '../../support/tracer.mjs')}`,
};

const MARKDOWN = { accept: 'text/markdown' };
const PARENT = '00f067aa0ba902b7';

function printed({ output }: Served, word: string) {
  return [...output().matchAll(new RegExp(`^${word} (\\{.*\\})\\n`, 'gm'))].map(([, json]) => JSON.parse(json));
}

/** Every event so far. The last is that of a request which shows that no more are to come. */
async function allEvents(site: Served) {
  const last = randomBytes(8).toString('hex');
  await site.get('/docs/cookies.txt', { 'x-last': last });
  await expect.poll(() => printed(site, 'event').at(-1)?.headers['x-last']).toBe(last);
  return printed(site, 'event');
}

/** The events that `action` leads to. */
async function eventsOf(site: Served, action: () => Promise<unknown>) {
  const before = (await allEvents(site)).length;
  await action();
  return (await allEvents(site)).slice(before, -1);
}

export function testEvents(site: Served, hooked: boolean): void {
  const { get, url } = site;

  test('the callback gets each request once, as it was sent and as it was answered', async () => {
    const requests: [string, Record<string, string>, string | undefined][] = [
      ['/docs/open', { ...MARKDOWN, 'accept-encoding': 'br' }, 'markdown'],
      // The fast path sends this one from memory.
      ['/docs/open', { ...MARKDOWN, 'accept-encoding': 'br' }, 'markdown'],
      // With no hook, Next compresses after the handler has reported.
      ['/docs/cookies.json?a=1', { 'accept-encoding': hooked ? 'gzip' : 'identity' }, 'json'],
      ['/vault.md', MEMBER, 'markdown'],
      ['/docs/page-missing', MARKDOWN, 'markdown'],
      ['/no/such/page', MARKDOWN, 'markdown'],
      ['/llms.txt', {}, 'text'],
      ['/sitemap.xml', {}, undefined],
    ];
    if (hooked) for (const href of ['/about', '/about', '/docs/cookies']) requests.push([href, BROWSER, 'html']);
    for (const [href, sent, format] of requests) {
      let answer;
      const events = await eventsOf(site, async () => (answer = await get(href, sent)));
      const { status, headers, raw } = answer!;
      expect(events, href).toEqual([
        {
          kind: /llms|sitemap/.test(href) ? 'index' : 'page',
          method: 'GET',
          url: url() + href,
          headers: expect.objectContaining(sent),
          format,
          language: headers['content-language'],
          coding: headers['content-encoding'] ?? 'identity',
          tokens: headers['x-markdown-tokens'] && Number(headers['x-markdown-tokens']),
          status,
          bytes: raw.length,
          durationMs: expect.any(Number),
        },
      ]);
      expect(Object.keys(events[0].headers).join(), href).not.toMatch(/x-negotiate|x-middleware/);
    }
  });

  test("it gets a guard's refusal, a 304, a HEAD and an MCP call, and nothing that is not a page", async () => {
    const { etag } = (await get('/docs/open.md')).headers;
    const tools = await connect(`${url()}/mcp`, MEMBER);
    const events = await eventsOf(site, async () => {
      await get('/vault.md');
      await get('/docs/open.md', { 'if-none-match': etag! });
      await get('/docs/open.md', {}, 'HEAD');
      await get('/api/calls', MARKDOWN);
      await get('/about?_rsc', { rsc: '1' });
      await tools('get_page', { path: '/vault' });
    });
    const calls = [{ method: 'tools/call', tool: 'get_page', arguments: { path: '/vault' } }];
    expect(events.sort((a, b) => (a.status + a.method).localeCompare(b.status + b.method))).toMatchObject([
      { method: 'HEAD', format: 'markdown', bytes: 0 },
      { kind: 'mcp', url: `${url()}/mcp`, status: 200, calls, format: 'markdown', tokens: expect.any(Number) },
      { status: 304, format: 'markdown', bytes: 0 },
      { status: 307, url: `${url()}/vault.md` },
    ]);
  });

  test('a callback that throws, rejects or never ends harms no response', async () => {
    for (const href of ['/docs/open.md', '/docs/cookies.md', '/vault.md']) {
      const { status, text } = await get(href);
      for (const fault of ['throw', 'reject', 'hang'])
        expect(await get(href, { 'x-fault': fault }), `${href} ${fault}`).toMatchObject({ status, text });
    }
    await expect.poll(site.output).toMatch(/onResponse failed[^]*threw[^]*onResponse failed[^]*rejected/);
  });

  test("one span of each request names the variant, in the reader's trace", async () => {
    const requests: [string, string][] = [
      ['/docs/open', 'markdown'],
      ['/docs/cookies', 'markdown'],
    ];
    if (hooked) requests.push(['/about', 'html'], ['/docs/cookies', 'html']);
    for (const [href, format] of requests) {
      const trace = randomBytes(16).toString('hex');
      await get(href, { accept: `text/${format}`, traceparent: `00-${trace}-${PARENT}-01` });
      const named = () =>
        printed(site, 'span').filter((span) => span.trace === trace && span.attributes['negotiate.format']);
      const attributes = { 'negotiate.format': format, 'negotiate.language': 'en', 'negotiate.coding': 'identity' };
      await expect.poll(named, `${href} ${format}`).toMatchObject([{ attributes }]);
      if (hooked)
        expect(named()[0], `${href} ${format}`).toMatchObject({
          kind: 1,
          parent: PARENT,
          attributes: { 'http.status_code': 200 },
        });
    }
  });
}
