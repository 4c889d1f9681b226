import zlib from 'node:zlib';
import { TYPES } from './contract';
import { ask, BROWSER } from './http';
import { REFERENCE_PAGE } from './reference';
import { expect, test } from './site';

const { path, words, strictPath } = REFERENCE_PAGE;
const INDEX = '/llms-full.txt';
const FUTURE = ['Sun, 06 Nov 2094 08:49:37 GMT', 'Sunday, 06-Nov-44 08:49:37 GMT', 'Sat Nov  6 08:49:37 2094'];

/** Declares the wire tests of validators, ranges, aliases, CORS and request bodies, for the reference site at `url`. */
export function testFeatures(url: () => string, { unhooked = false } = {}): void {
  const get = (href: string, headers: Record<string, string> = {}, method?: string) =>
    ask(url(), href, headers, method);

  test('no date earns a 304, and a tag outranks any date', async () => {
    for (const href of [`${path}.md`, path, INDEX]) {
      const { etag, 'last-modified': modified } = (await get(href)).headers;
      expect(modified).toBeUndefined();
      for (const date of FUTURE) expect((await get(href, { 'if-modified-since': date })).status).toBe(200);
      // With no hook, Next answers for HTML by its own rules.
      if (href === path && !etag!.startsWith('W/')) continue;
      const past = { 'if-modified-since': 'Sun, 06 Nov 1994 08:49:37 GMT' };
      expect((await get(href, { ...past, 'if-none-match': etag! })).status).toBe(304);
    }
  });

  test('If-Match compares strongly, and comes before If-None-Match', async () => {
    const weak = (await get(`${path}.md`)).headers.etag!;
    const strong = (await get(INDEX)).headers.etag!;
    const cases: [string, Record<string, string>, number][] = [
      [`${path}.md`, { 'if-match': '*' }, 200],
      [`${path}.md`, { 'if-match': weak }, 412],
      [`${path}.md`, { 'if-match': '"other"', 'if-none-match': weak }, 412],
      [`${path}.md`, { 'if-unmodified-since': 'Sun, 06 Nov 1994 08:49:37 GMT' }, 200],
      [INDEX, { 'if-match': `"other", ${strong}` }, 200],
      [INDEX, { 'if-match': strong, 'if-none-match': strong }, 304],
      [INDEX, { 'if-match': `W/${strong}` }, 412],
    ];
    for (const [href, headers, status] of cases) {
      expect((await get(href, headers)).status, `${href} ${JSON.stringify(headers)}`).toBe(status);
    }
  });

  test('a strong ETag is never on encoded bytes', async () => {
    for (const coding of ['gzip', 'br']) {
      const { headers } = await get(INDEX, { 'accept-encoding': coding });
      if (headers['content-encoding']) expect(headers.etag).toMatch(/^W\//);
      const again = await get(INDEX, { 'accept-encoding': coding, 'if-none-match': headers.etag! });
      expect([again.status, again.headers.etag]).toEqual([304, headers.etag]);
    }
  });

  test('an index answers Range and If-Range, in unencoded bytes', async () => {
    const { raw, headers } = await get(INDEX);
    expect(headers['accept-ranges']).toBe('bytes');
    const spans = { '0-1': [0, 2], '10-4999': [10, 5000], '-7': [raw.length - 7, raw.length], '5-': [5, raw.length] };
    for (const [spec, [start, end]] of Object.entries(spans)) {
      const part = await get(INDEX, {
        range: `bytes=${spec}`,
        'accept-encoding': 'br, gzip',
        'if-range': headers.etag!,
      });
      expect([part.status, part.headers['content-range']]).toEqual([206, `bytes ${start}-${end - 1}/${raw.length}`]);
      expect(part.raw.equals(raw.subarray(start, end))).toBe(true);
    }
    const beyond = await get(INDEX, { range: `bytes=${raw.length}-` });
    expect([beyond.status, beyond.headers['content-range']]).toEqual([416, `bytes */${raw.length}`]);
    for (const stale of ['"other"', `W/${headers.etag}`, FUTURE[0]]) {
      const whole = await get(INDEX, { range: 'bytes=0-1', 'if-range': stale });
      expect([whole.status, whole.raw.length]).toEqual([200, raw.length]);
    }
    const page = await get(`${path}.md`, { range: 'bytes=0-1' });
    expect([page.status, page.headers['accept-ranges']]).toEqual([200, undefined]);
  });

  test("markdown's and JSON-LD's other names match, even in strict mode", async () => {
    const expected = {
      'text/markdown;variant=GFM': TYPES.md,
      'text/markdown; charset=UTF-8; variant=CommonMark': TYPES.md,
      'text/x-markdown': TYPES.md,
      'application/ld+json;profile="http://www.w3.org/ns/json-ld#compacted"': TYPES.jsonld,
    };
    for (const [accept, type] of Object.entries(expected)) {
      const { status, headers } = await get(strictPath, { accept });
      expect([status, headers['content-type']], accept).toEqual([200, type]);
    }
    for (const accept of [
      'text/markdown;variant=pandoc',
      'application/ld+json;profile="http://www.w3.org/ns/json-ld#expanded"',
    ]) {
      expect((await get(strictPath, { accept })).status, accept).toBe(406);
    }
  });

  test('the URLs that agents guess give the markdown', async () => {
    for (const stem of [path, `/de${path}`]) {
      const { text } = await get(`${stem}.md`);
      expect(text).toContain(stem === path ? words.en : words.de);
      for (const ending of ['.mdx', '.html.md', '/.md', '/index.md', '/index.html.md']) {
        const guess = await get(stem + ending, { accept: '*/*' });
        expect([guess.status, guess.headers['content-type'], guess.text], ending).toEqual([200, TYPES.md, text]);
      }
    }
  });

  test('any origin may read what is not HTML', async () => {
    const origin = 'https://reader.example';
    const open = { 'access-control-allow-origin': '*', 'access-control-expose-headers': '*' };
    // With no hook, a format whose language was negotiated is private.
    const stem = unhooked ? `/en${path}` : path;
    for (const href of [`${stem}.md`, `${stem}.jsonld`, `${stem}.json`, `${stem}.txt`, '/llms.txt', '/sitemap.xml']) {
      const { headers } = await get(href, { origin });
      expect(headers, href).toMatchObject(open);
      expect((await get(href, { origin, 'if-none-match': headers.etag! })).headers, href).toMatchObject(open);
    }
    // With no hook, another format at the page's own URL is private.
    const { headers } = await get(path, { origin, accept: 'application/ld+json' });
    if (unhooked) expect(headers).not.toHaveProperty('access-control-allow-origin');
    else expect(headers).toMatchObject(open);
    for (const href of [path, `${path}.html`]) {
      expect((await get(href, { origin, ...BROWSER })).headers['access-control-allow-origin']).toBeUndefined();
    }
    for (const href of [path, `${path}.jsonld`, '/llms.txt']) {
      const asking = { origin, 'access-control-request-headers': 'if-none-match' };
      const read = await get(href, { ...asking, 'access-control-request-method': 'GET' }, 'OPTIONS');
      expect([read.status, read.headers['access-control-allow-methods']]).toEqual([204, 'GET, HEAD']);
      const write = await get(href, { ...asking, 'access-control-request-method': 'POST' }, 'OPTIONS');
      expect(write.headers['access-control-allow-methods']).toBeUndefined();
    }
  });

  test("the playground's route negotiates what is sent to it", async () => {
    const post = (type: string, body: string | Buffer, coding = 'identity') =>
      fetch(`${url()}/playground/api`, {
        method: 'POST',
        headers: { 'content-type': type, 'content-encoding': coding },
        body: new Uint8Array(Buffer.from(body)),
      });
    const json = JSON.stringify({ accept: 'text/markdown' });
    const accepted = [
      await post('application/json', zlib.brotliCompressSync(json), 'br'),
      await post('application/json; charset=utf-16le', Buffer.from(json, 'utf16le')),
      await post('application/x-www-form-urlencoded', zlib.gzipSync('accept=text/markdown'), 'gzip'),
    ];
    for (const answer of accepted)
      expect([answer.status, await answer.text()]).toEqual([200, expect.stringContaining(TYPES.md)]);

    const [type, coding] = [await post('text/csv', 'a'), await post('application/json', json, 'compress')];
    expect(type.headers.get('accept')).toBe('application/json, application/x-www-form-urlencoded');
    expect(coding.headers.get('accept-encoding')).toBe('br, zstd, gzip, deflate, identity');
    const broken = await post('application/json', json, 'gzip');
    const bomb = await post('application/json', zlib.gzipSync(' '.repeat(1 << 20)), 'gzip');
    const refusals = [type, coding, broken, bomb];
    expect(refusals.map((answer) => answer.status)).toEqual([415, 415, 400, 413]);
    for (const answer of refusals) {
      expect(answer.headers.get('content-type')).toBe('application/problem+json');
      expect(await answer.json()).toMatchObject({ status: answer.status });
    }
  });
}
