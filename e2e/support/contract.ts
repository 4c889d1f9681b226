import { ask, BROWSER, type Answer } from './http';
import { expect, test } from './site';

/** A server, and one page on it that the contract is tried on. */
export interface Subject {
  /** Called inside each test, so the server may start in `beforeAll`. */
  url(): string;
  /** The site's `SITE_URL`. Default: `url()`. */
  origin?(): string;
  /** The page, with no base path or locale: `/articles/x`. */
  path: string;
  /** Words that every format of the page holds, by language, the default first. One entry for a one-language site. */
  words: Record<string, string>;
  basePath?: string;
  trailingSlash?: boolean;
  /** A page in strict mode, if there is one. */
  strictPath?: string;
  /** A page that the second language lacks, if there is one. */
  untranslatedPath?: string;
  /** A path that is no page, where the app would redirect the usual one. */
  missingPath?: string;
  /** Default: that of the other formats, as where the config sets one. */
  htmlCacheControl?: string;
  /** The codings that this server has. Default: all. */
  codings?: string[];
}

/** What Next sends with a static page, and an installed app keeps. */
export const NEXTS_CACHING = { htmlCacheControl: 's-maxage=31536000' };

export const TYPES = {
  html: 'text/html; charset=utf-8',
  md: 'text/markdown; charset=utf-8',
  jsonld: 'application/ld+json',
  json: 'application/json',
  txt: 'text/plain; charset=utf-8',
};

const formats = Object.entries(TYPES).map(([suffix, type]) => ({ suffix, type, accept: type.split(';')[0] }));

export function expectVary(answer: Answer, names: string[]): void {
  expect(answer.vary.filter((name) => /^accept(-|$)/.test(name)).sort()).toEqual([...names].sort());
  expect(new Set(answer.vary).size).toBe(answer.vary.length);
  expect(answer.vary).not.toContain('user-agent');
  expect(answer.vary).not.toContain('*');
}

export function canonicalsOf(answer: Answer): string[] {
  return answer.links.filter((link) => link.rel === 'canonical').map((link) => link.href);
}

/** Declares the wire tests that every way of serving a site must pass. Call it inside a `describe`. */
export function testContract(subject: Subject): void {
  const { path, words, basePath = '', codings = ['br', 'zstd', 'gzip', 'deflate', 'identity'] } = subject;
  const languages = Object.keys(words);
  const several = languages.length > 1;
  const last = languages.at(-1)!;
  const language = several ? ['accept-language'] : [];
  const get = (href: string, headers: Record<string, string> = {}, method?: string) =>
    ask(subject.url(), href, headers, method);
  const page = (to: string, prefix = '') => basePath + prefix + to + (subject.trailingSlash ? '/' : '');
  const pinned = (tag: string, suffix: string) => `${basePath}${several ? `/${tag}` : ''}${path}.${suffix}`;
  const canonical = (tag: string) =>
    (subject.origin ?? subject.url)() + page(path, tag === languages[0] ? '' : `/${tag}`);

  for (const { suffix, type, accept } of formats) {
    test(`${accept} in every language and encoding`, async () => {
      const tags = new Set<string>();
      for (const tag of languages) {
        const plain = await get(page(path), { accept, 'accept-language': tag });
        expect(plain.text).toContain(words[tag]);
        tags.add(plain.headers.etag!);
        for (const coding of codings) {
          const answer = await get(page(path), { accept, 'accept-language': tag, 'accept-encoding': coding });
          expect(answer.status).toBe(200);
          expect(answer.headers).toMatchObject({
            'content-type': type,
            'content-language': tag,
            'content-location': pinned(tag, suffix),
            'cache-control': (suffix === 'html' && subject.htmlCacheControl) || 'public, max-age=300',
            etag: expect.stringMatching(/^W\/"[^"]+"$/),
          });
          expect(answer.headers['content-encoding'] ?? 'identity').toBe(coding);
          expect(answer.text).toBe(plain.text);
          expectVary(answer, ['accept', ...language, 'accept-encoding']);
          expect(canonicalsOf(answer)).toEqual([canonical(tag)]);
          expect(answer.links.filter((link) => link.rel === 'alternate' && link.type)).toHaveLength(4);
          expect(Object.keys(answer.headers).filter((name) => /^x-(negotiate|middleware)/.test(name))).toEqual([]);
        }
      }
      expect(tags.size).toBe(languages.length);
    });

    test(`.${suffix} pins the format, and a prefix the language`, async () => {
      const contrary = { accept: suffix === 'json' ? 'text/html' : 'application/json', 'accept-language': last };
      const bySuffix = await get(`${basePath}${path}.${suffix}`, contrary);
      expect(bySuffix.headers).toMatchObject({ 'content-type': type, 'content-language': last });
      const forType = suffix === 'md' ? ['accept'] : [];
      expectVary(bySuffix, [...forType, ...language, 'accept-encoding']);

      const both = await get(pinned(last, suffix), { ...contrary, 'accept-language': languages[0] });
      expect(both.headers).toMatchObject({ 'content-type': type, 'content-language': last });
      expect(both.text).toContain(words[last]);
      expectVary(both, [...forType, 'accept-encoding']);
      expect(canonicalsOf(both)).toEqual([canonical(last)]);
    });

    test(`${accept} answers HEAD and If-None-Match`, async () => {
      const headers = { accept, 'accept-encoding': 'br' };
      const full = await get(page(path), headers);
      const head = await get(page(path), headers, 'HEAD');
      const cached = await get(page(path), { ...headers, 'if-none-match': `"other", ${full.headers.etag}` });
      const pick = (answer: Answer, names: string) => names.split(' ').map((name) => answer.headers[name]);
      const described = 'etag vary cache-control link content-type content-encoding content-length content-language';
      expect([head.status, head.raw.length, cached.status, cached.raw.length]).toEqual([200, 0, 304, 0]);
      expect(pick(head, described)).toEqual(pick(full, described));
      expect(pick(cached, 'etag vary cache-control')).toEqual(pick(full, 'etag vary cache-control'));

      const other = { accept: suffix === 'txt' ? 'text/markdown' : 'text/plain', 'if-none-match': full.headers.etag! };
      expect((await get(page(path), other)).status).toBe(200);
    });
  }

  test('an agent gets markdown in Brotli, and a browser HTML', async () => {
    const agent = await get(page(path), {
      accept: 'text/markdown, text/html;q=0.5',
      'accept-language': `${last}, ${languages[0]};q=0.7`,
      'accept-encoding': 'br, gzip',
    });
    expect(agent.headers).toMatchObject({
      'content-type': TYPES.md,
      'content-language': last,
      'content-encoding': 'br',
    });
    expect(Number(agent.headers['x-markdown-tokens'])).toBeGreaterThan(0);
    const browser = await get(page(path), BROWSER);
    expect(browser.headers).toMatchObject({ 'content-type': TYPES.html, 'content-encoding': 'br' });
    expect(browser.vary).toEqual(expect.arrayContaining(agent.vary));
  });

  test('a .md URL is plain text to a client that names HTML and not markdown', async () => {
    const [agent, browser] = [await get(pinned(last, 'md')), await get(pinned(last, 'md'), BROWSER)];
    expect([agent.headers['content-type'], browser.headers['content-type']]).toEqual([TYPES.md, TYPES.txt]);
    expect(browser.text).toBe(agent.text);
    expect((await get(pinned(last, 'md'), { ...BROWSER, 'if-none-match': agent.headers.etag! })).status).toBe(200);
  });

  test("a section has a URL of its own, under the page's canonical", async () => {
    const href = `${pinned(last, 'md')}?md-section=top`;
    const answer = await get(href);
    expect(answer.text).toMatch(/^md-section: "top"$/m);
    expect([answer.headers['content-location'], canonicalsOf(answer)]).toEqual([href, [canonical(last)]]);
  });

  test('weights decide, and User-Agent does not', async () => {
    const typeFor = async (headers: Record<string, string>) => (await get(page(path), headers)).headers['content-type'];
    expect(await typeFor({ accept: 'text/markdown;q=0.4, text/html;q=0.5' })).toBe(TYPES.html);
    expect(await typeFor({ accept: 'text/html;q=0, */*' })).toBe(TYPES.md);
    expect(await typeFor({ accept: 'text/markdown, text/html, */*' })).toBe(TYPES.md);
    expect(await typeFor({ accept: 'image/png' })).toBe(TYPES.html);
    expect(await typeFor({})).toBe(TYPES.html);
    expect(await typeFor({ accept: '*/*', 'user-agent': 'GPTBot/1.2' })).toBe(TYPES.html);
  });

  test('encodings follow their weights, and 406 means that none is acceptable', async () => {
    for (const accept of ['text/html', 'text/markdown']) {
      const withCoding = (value: string) => get(page(path), { accept, 'accept-encoding': value });
      expect((await withCoding('gzip, br;q=0.5')).headers['content-encoding']).toBe('gzip');
      expect((await withCoding('x-gzip')).headers['content-encoding']).toBe('gzip');
      expect((await withCoding('gzip;q=0.5, identity')).headers['content-encoding']).toBeUndefined();
      expect((await withCoding('')).headers['content-encoding']).toBeUndefined();
      expect((await withCoding('identity;q=0')).status).toBe(406);
    }
  });

  test('.variants lists every variant, and each of them answers', async () => {
    const headers = { accept: 'application/json', 'accept-language': last };
    const answer = await get(`${basePath}${path}.variants`, headers);
    expect(answer.status).toBe(300);
    expect(new URL(answer.headers.location!, subject.url()).pathname).toBe(pinned(last, 'json'));
    expectVary(answer, ['accept', ...language, 'accept-encoding']);
    const { variants } = JSON.parse(answer.text) as { variants: { href: string; type: string; language: string }[] };
    expect(variants.length).toBeGreaterThanOrEqual(languages.length * formats.length);
    for (const variant of variants) {
      const { headers: got } = await get(new URL(variant.href).pathname);
      expect([got['content-type']?.split(';')[0], got['content-language']]).toEqual([variant.type, variant.language]);
    }
    expect((await get(`${basePath}${path}.variants`, BROWSER)).text).toContain(`${pinned(last, 'md')}"`);
  });

  test('a 404 is negotiated', async () => {
    const missing = page(subject.missingPath ?? `${path}-missing`);
    const expected = {
      'application/json': 'application/problem+json',
      'text/markdown': TYPES.md,
      'text/html': TYPES.html,
    };
    for (const [accept, type] of Object.entries(expected)) {
      const answer = await get(missing, { accept });
      expect([answer.status, answer.headers['content-type']]).toEqual([404, type]);
      expect(answer.vary).toContain('accept');
    }
    const problem = await get(missing, { accept: 'application/problem+json' });
    expect(JSON.parse(problem.text)).toMatchObject({ status: 404, title: 'Not Found' });
  });

  test('the route handler answers 404 when asked directly', async () => {
    const href = `${basePath}/api/negotiate/open-open/${languages[0]}${path}/index.md`;
    const plan = { subject: { kind: 'variant', path, locale: languages[0], format: 'markdown' }, headers: {} };
    for (const headers of [{}, { 'x-negotiate-plan': JSON.stringify(plan), 'x-negotiate-hook': '1' }] as const) {
      expect((await get(href, headers)).status).toBe(404);
    }
  });

  if (several) {
    test('a language prefix leaves the format open', async () => {
      for (const { accept, type } of formats) {
        const answer = await get(page(path, `/${last}`), { accept, 'accept-language': languages[0] });
        expect(answer.headers).toMatchObject({ 'content-type': type, 'content-language': last });
        expectVary(answer, ['accept', 'accept-encoding']);
      }
    });
  }

  const { strictPath, untranslatedPath } = subject;
  if (untranslatedPath) {
    test('a missing translation falls back, or redirects where it is pinned', async () => {
      const open = await get(page(untranslatedPath), { accept: 'text/markdown', 'accept-language': last });
      expect([open.status, open.headers['content-language']]).toEqual([200, languages[0]]);
      const moved = await get(`${basePath}/${last}${untranslatedPath}.md?from=here`);
      const location = new URL(moved.headers.location!, subject.url());
      expect([moved.status, location.href]).toEqual([
        307,
        `${subject.url()}${basePath}${untranslatedPath}.md?from=here`,
      ]);
    });
  }
  if (strictPath) {
    test('strict mode answers 406 with a link for every variant', async () => {
      const answer = await get(page(strictPath), { accept: 'image/png' });
      expect(answer.status).toBe(406);
      expectVary(answer, ['accept', ...language, 'accept-encoding']);
      expect(new Set(answer.links.flatMap((link) => link.type ?? []))).toEqual(new Set(formats.map((f) => f.accept)));
      expect((await get(page(strictPath), BROWSER)).status).toBe(200);
    });
  }
}
