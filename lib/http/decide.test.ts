import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { headersFor } from './headers.js';
import { noticeFor } from './notice.js';
import { resolveTarget } from './target.js';
import { garbage, SEEDED } from './testing/headers.js';
import { decideAt, makeSite } from './testing/site.js';

const site = makeSite();
const headersAt = (pathname, inquiry = {}, on = site) => headersFor(on, decideAt(on, pathname, inquiry));

describe('a URL', () => {
  test.each([
    ['/', '/', undefined, undefined],
    ['/index.md', '/', undefined, 'markdown'],
    ['/de', '/', 'de', undefined],
    ['/de/index.json', '/', 'de', 'json'],
    ['/de.md', '/', 'de', 'markdown'],
    ['/a/', '/a', undefined, undefined],
    ['/a/index.md', '/a', undefined, 'markdown'],
    ['/pt-BR/a.jsonld', '/a', 'pt-BR', 'jsonld'],
    ['/%64e/%61%2Etxt', '/a', 'de', 'text'],
    ['/v1.2-notes.html', '/v1.2-notes', undefined, 'html'],
    ['/%E6%97%A5%E6%9C%AC%E8%AA%9E.md', '/日本語', undefined, 'markdown'],
    ['/cafe%CC%81', '/café', undefined, undefined],
  ])('%s names a page', (pathname, path, locale, format) => {
    expect(resolveTarget(site, pathname)).toMatchObject({ kind: 'page', path, locale, format });
  });

  test.each([
    '/A',
    '/fr/a',
    '/a.xml',
    '/a.md.md',
    '/%2561',
    '/strict%2Fa',
    '/a%00',
    '/x/../a',
    'constructor',
    '/__proto__',
  ])('%s names none', (pathname) => expect(resolveTarget(site, pathname).kind).toBe('foreign'));

  test('is read below the base path', () => {
    const based = makeSite({ basePath: '/docs' });
    const kinds = ['/docs', '/docs/a', '/a', '/docsa'].map((pathname) => resolveTarget(based, pathname).kind);
    expect(kinds).toEqual(['page', 'page', 'foreign', 'foreign']);
  });

  test('of a public file stays the file’s', () => {
    expect(resolveTarget(makeSite({ shadowed: ['/a.json'] }), '/a.json').kind).toBe('foreign');
  });

  test('however broken gives headers that can be sent', () => {
    fc.assert(
      fc.property(fc.constantFrom('/', '/a', '/de/', '/_content/'), garbage, garbage, (start, rest, header) => {
        const headers = headersAt(start + rest, { accept: header, acceptLanguage: header, acceptEncoding: header });
        return Object.values(headers).every((value) => /^[ -~]+$/.test(value));
      }),
      SEEDED,
    );
  });
});

test.each([
  ['/a', { accept: 'image/png' }, 'variant'],
  ['/strict/a', { accept: 'image/png' }, 'no-format'],
  ['/strict/a.md', { accept: 'image/png' }, 'variant'],
  ['/strict/a', { accept: 'text/x-component', method: 'POST' }, 'navigation'],
  ['/strict/a', { accept: 'text/x-component', navigation: true }, 'navigation'],
  ['/a.md', { navigation: true }, 'variant'],
  ['/a.md', { method: 'POST' }, 'foreign'],
  ['/a', { acceptEncoding: 'identity;q=0' }, 'no-encoding'],
  ['/de/english', {}, 'untranslated'],
  ['/a.variants', {}, 'choices'],
  ['/llms.txt', {}, 'file'],
  ['/%', {}, 'missing'],
  ['/a%2F%ff', {}, 'missing'],
  ['/api/negotiate/x', {}, 'missing'],
  ['/api/%6Eegotiate/x', {}, 'missing'],
])('%s with %j is %s', (pathname, inquiry, outcome) => expect(decideAt(site, pathname, inquiry).outcome).toBe(outcome));

test('a page that lacks the default language gets one that it has', () => {
  expect(decideAt(site, '/foreign', { acceptLanguage: 'en' }).locale).toBe('de');
});

describe('headers', () => {
  test.each([
    ['/a', 'Accept, Accept-Language, Accept-Encoding'],
    ['/de/a', 'Accept, Accept-Encoding'],
    ['/a.json', 'Accept-Language, Accept-Encoding'],
    ['/de/a.txt', 'Accept-Encoding'],
    ['/de/a.md', 'Accept, Accept-Encoding'],
  ])('%s varies on %s', (pathname, vary) => expect(headersAt(pathname).vary).toBe(vary));

  test.each([
    ['text/html,application/xml;q=0.9,*/*;q=0.8', 'text/plain; charset=utf-8'],
    ['text/html, text/markdown;q=0', 'text/plain; charset=utf-8'],
    ['text/html, text/x-markdown;q=0.1', undefined],
    ['text/html;q=0, */*', undefined],
    ['text/*', undefined],
    [undefined, undefined],
  ])('with Accept: %s a .md URL, and no other, is relabelled as %s', (accept, type) => {
    const typeAt = (pathname) => headersFor(site, decideAt(site, pathname, { accept }))['content-type'];
    expect(['/a.md', '/a', '/a.json'].map(typeAt)).toEqual([type, undefined, undefined]);
  });

  test('a site in one language names no language in Vary or in URLs', () => {
    expect(headersAt('/english', {}, makeSite({ locales: { en: 'en' } }))).toMatchObject({
      vary: 'Accept, Accept-Encoding',
      'content-location': '/english.html',
    });
  });

  test('describe the variant', () => {
    const headers = headersAt('/a', { accept: 'text/markdown', acceptLanguage: 'de' });
    expect(headers).toMatchObject({ 'content-location': '/de/a.md' });
    expect(headers).not.toHaveProperty('last-modified');
    expect(headers.link.split(', ')).toEqual([
      '<https://example.com/de/a>; rel="canonical"',
      '<https://example.com/de/llms.txt>; rel="describedby"',
      '<https://example.com/de/a.html>; rel="alternate"; type="text/html"',
      '<https://example.com/de/a.jsonld>; rel="alternate"; type="application/ld+json"',
      '<https://example.com/de/a.json>; rel="alternate"; type="application/json"',
      '<https://example.com/de/a.txt>; rel="alternate"; type="text/plain"',
      '<https://example.com/en/a.md>; rel="alternate"; hreflang="en"',
      '<https://example.com/pt-br/a.md>; rel="alternate"; hreflang="pt-BR"',
    ]);
  });

  test('follow the longest rule, and private outranks Cache-Control', () => {
    const rules = [
      { prefix: '/', cacheControl: 'public, max-age=9' },
      { prefix: '/a', clientHints: ['Sec-CH-Width'] },
      { prefix: '/secret', private: true },
    ];
    const ruled = makeSite({ rules });
    expect(headersAt('/de/a.md', {}, ruled)).toMatchObject({
      'cache-control': 'public, max-age=9',
      'accept-ch': 'Sec-CH-Width',
      vary: 'Accept, Accept-Encoding, Sec-CH-Width',
    });
    expect(headersAt('/about', {}, ruled)).toEqual({});
    for (const pathname of ['/secret', '/de/secret.json', '/secret.variants', '/secret/own-route']) {
      expect(headersAt(pathname, {}, ruled)['cache-control']).toBe('private, no-store');
    }
  });

  test.each([
    ['/strict/content-negotiation', 29],
    [`/strict/${'語'.repeat(60)}`, 0],
  ])('stay under 4 KB with 30 languages at %s', (path, languagesNamed) => {
    const tags = Array.from(
      { length: 30 },
      (_, n) => `${String.fromCharCode(97 + (n % 26), 97 + Math.floor(n / 26))}-XA`,
    );
    const large = makeSite({
      defaultLocale: tags[0],
      locales: Object.fromEntries(tags.map((tag) => [tag, tag])),
      pages: { [path]: Object.fromEntries(tags.map((tag) => [tag, 1])) },
    });
    for (const accept of ['text/html', 'application/ld+json', 'image/png']) {
      const headers = headersAt(encodeURI(path), { accept }, large);
      // Next and Node add about 500 bytes.
      expect(JSON.stringify(headers).length).toBeLessThan(3300);
      expect(headers.link).toMatch(/^<https:[^>]+>; rel="canonical"/);
    }
    expect(headersAt(encodeURI(path), {}, large).link.split('hreflang').length - 1).toBe(languagesNamed);
  });
});

test.each([
  ['/docs/de/english/', '/docs/english/?x=1'],
  ['/docs/de/english.md', '/docs/english.md?x=1'],
  ['/docs/de/v1.2-notes/', '/docs/v1.2-notes/?x=1'],
  ['/docs/pt-br/index.variants', '/docs/index.variants?x=1'],
])('%s redirects to %s', (pathname, location) => {
  const based = makeSite({ basePath: '/docs', trailingSlash: true });
  expect(noticeFor(based, decideAt(based, pathname), '?x=1')).toMatchObject({ status: 307, headers: { location } });
});
