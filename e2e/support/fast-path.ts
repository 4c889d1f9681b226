import { randomUUID } from 'node:crypto';
import { expect } from '@playwright/test';
import fc from 'fast-check';
import { TYPES } from './contract';
import { ask, BROWSER, type Answer } from './http';
import { freePort, type Running } from './process';

/** The environment of a server that logs whether each request took the fast path. */
export const PROBE = { NODE_OPTIONS: `--import ${new URL('fast-path-probe.mjs', import.meta.url)}` };

export interface Probed {
  url(): string;
  output(): string;
}

export async function tookFastPath(server: Probed, href: string, headers: Record<string, string> = {}) {
  const id = randomUUID();
  await ask(server.url(), href, { ...headers, 'x-probe': id });
  await expect.poll(server.output, { intervals: [5] }).toContain(id);
  return server.output().includes(`${id} fast`);
}

const sometimes = (...values: string[]) => fc.option(fc.constantFrom(...values), { nil: undefined, freq: 4 });
const rarely = (...values: string[]) =>
  fc.oneof({ arbitrary: fc.constant(undefined), weight: 12 }, { arbitrary: fc.constantFrom(...values), weight: 1 });

function requests(paths: string[], prefixes: string[]) {
  const endings = [...Object.keys(TYPES).map((suffix) => `.${suffix}`), '.variants', '.mdx', '/index.md', '/', '/.'];
  return fc.record({
    href: fc
      .tuple(
        fc.constantFrom('', ...prefixes),
        fc.constantFrom(...paths),
        fc.oneof(fc.constant(''), fc.constantFrom(...endings)),
        rarely('?a=1', '?utm_source=x&b=2', '?a=1&b=2&a=3', '?a', '?a=%20+', '?_rsc=1', '?nxtPslug=x', '?'),
        rarely('encoded', 'upper'),
      )
      .map(([prefix, page, ending, search = '', spelling]) => {
        const spelled = spelling === 'upper' ? page.toUpperCase() : spelling ? page.replace('o', '%6f') : page;
        return prefix + spelled + ending + search;
      }),
    method: fc.constantFrom('GET', 'GET', 'GET', 'GET', 'HEAD'),
    headers: fc.record({
      accept: sometimes(BROWSER.accept, ...Object.values(TYPES), '*/*', 'image/png', 'text/*;q=0.5, text/html;q=0'),
      'accept-language': sometimes('de', 'en-US,en;q=0.9', 'ja, de;q=0.5', '*'),
      'accept-encoding': sometimes('br', 'gzip', 'zstd', 'deflate', 'gzip, br, dcz', 'identity;q=0', '*'),
      'if-none-match': rarely('*', '"other"'),
      'if-match': rarely('"other"'),
      range: rarely('bytes=0-9'),
      cookie: rarely('session=member', 'a=1', '__prerender_bypass=x'),
      authorization: rarely('Bearer x'),
      origin: rarely('https://elsewhere.example'),
      connection: sometimes('close'),
    }),
  });
}

/** The header lines, but for the one that tells the time. Their order, and the case of their names, mean nothing. */
function essence({ status, rawHeaders, raw, text }: Answer, origin: string) {
  const lines = rawHeaders.flatMap((name, at) =>
    at % 2 || name === 'Date' ? [] : `${name.toLowerCase()}: ${rawHeaders[at + 1]}`,
  );
  return {
    status,
    lines: lines.map((line) => line.replace(/^(location: )http:\/\/[^/]+/i, `$1${origin}`)).sort(),
    // The 404 page is streamed, and React writes its data in whichever order that is ready.
    body: status === 404 ? text.replace(/<script>self\.__next_f.*?<\/script>/gs, '') : raw.toString('base64'),
  };
}

/** Sends the same seeded requests, each twice, to `server` and to one of the same build that has no fast path. */
export async function compareWays(
  server: Probed,
  start: (port: number, env: Record<string, string>) => Promise<Running>,
  paths: string[],
  prefixes: string[] = [],
): Promise<void> {
  const withoutFastPath = await start(await freePort(), { ...PROBE, NEGOTIATE_FAST_PATH: 'off' });
  const cases = fc.sample(requests(paths, prefixes), { seed: 9110, numRuns: 400 });
  const run = randomUUID();
  try {
    for (const { href, method, headers } of cases) {
      const sent = JSON.parse(JSON.stringify({ ...headers, host: 'site.test', 'x-probe': run }));
      const expected = essence(await ask(withoutFastPath.url, href, sent, method), '');
      for (const turn of ['first', 'again']) {
        const got = essence(await ask(server.url(), href, sent, method), '');
        expect(got, `${turn}: ${method} ${href} ${JSON.stringify(headers)}`).toEqual(expected);
      }
    }
  } finally {
    await withoutFastPath.stop();
  }
  // With none on the fast path the comparison would hold, and mean nothing.
  expect(server.output().split(`${run} fast`).length).toBeGreaterThan(cases.length / 2);
  expect([
    withoutFastPath.output().includes(`${run} router`),
    withoutFastPath.output().includes(`${run} fast`),
  ]).toEqual([true, false]);
}
