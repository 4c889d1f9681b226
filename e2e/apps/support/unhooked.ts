import { expect, test } from '@playwright/test';
import { canonicalsOf, expectVary, TYPES, type Subject } from '../../support/contract';
import { ask } from '../../support/http';

/** What still holds when the route handler does the sending, as on a host that has no response hook. */
export function testUnhooked(
  { url, path, words, basePath = '', trailingSlash }: Subject,
  { catchAll = false, hasI18n = false } = {},
): void {
  const languages = Object.keys(words);
  const page = (to: string, prefix = '') => basePath + prefix + to + (trailingSlash ? '/' : '');
  const vary = ['accept', ...(languages.length > 1 ? ['accept-language'] : []), 'accept-encoding'];

  for (const [suffix, type] of Object.entries(TYPES)) {
    test(`${type} in every language`, async () => {
      for (const tag of languages) {
        const headers = { accept: type.split(';')[0], 'accept-language': tag, 'accept-encoding': 'br, gzip' };
        const answer = await ask(url(), page(path), headers);
        expect([answer.status, answer.headers['content-type']]).toEqual([200, type]);
        expect(answer.text).toContain(words[tag]);
        expect(canonicalsOf(answer)).toEqual([url() + page(path, tag === languages[0] ? '' : `/${tag}`)]);
        // Next may replace a page's Vary, so no shared cache may keep what Accept or Accept-Language chose.
        const isAppsOwn = suffix === 'html' && languages.length === 1;
        expect(answer.headers['cache-control']).toMatch(isAppsOwn ? /^s-maxage=31536000$/ : /^private/);
        if (suffix !== 'html') expectVary(answer, vary);
        if (!isAppsOwn) {
          expect(answer.headers['content-language']).toBe(tag);
          const pinned = await ask(url(), answer.headers['content-location']!);
          expect(pinned.text).toBe(answer.text);
          // Next's `i18n` hides the default language's prefix, so that URL is negotiated too.
          const scope = hasI18n && tag === languages[0] ? 'private' : 'public';
          if (suffix !== 'html') expect(pinned.headers['cache-control']).toBe(`${scope}, max-age=300`);
        }
        expect((await ask(url(), page(path), { ...headers, 'if-none-match': answer.headers.etag! })).status).toBe(304);
      }
    });
  }

  test('a suffix URL is shared only if its language was not negotiated', async () => {
    const { headers } = await ask(url(), `${basePath}${path}.md`);
    expect(headers['cache-control']).toBe(`${languages.length > 1 ? 'private' : 'public'}, max-age=300`);
  });

  test('indexes are served, and the handler is not', async () => {
    expect((await ask(url(), `${basePath}/llms.txt`)).text).toContain(`${path}.md`);
    const direct = await ask(url(), `${basePath}/api/negotiate/open-open/${languages[0]}${path}/index.md`);
    expect(direct.status).toBe(404);
  });

  // Such an app has a route for every URL, and its own 404 page answers.
  if (catchAll) return;
  test('a URL that no route takes gets a negotiated 404', async () => {
    const answer = await ask(url(), page('/no/such/route'), { accept: 'application/json' });
    expect([answer.status, answer.headers['content-type']]).toEqual([404, 'application/problem+json']);
  });
}
