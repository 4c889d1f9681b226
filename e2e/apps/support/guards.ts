import { expect, test } from '@playwright/test';
import fc from 'fast-check';
import { ask, type Answer } from '../../support/http';
import type { Running } from '../../support/process';
import { writeFiles } from '../../support/site';
import { SECTIONS } from '../fixtures/workshop/guards/sections.js';
import type { Workshop } from './workshop';

// Generates guards and requests. The same app before `init` says what each requester may have.

export interface Guarded extends Workshop {
  seed: number;
  /** next.config's flags for URLs. */
  flags: { basePath?: string; trailingSlash?: boolean; i18n?: { locales: string[] } } & Record<string, unknown>;
}

const CONDITION = fc.constantFrom(
  { type: 'query', key: 'view', value: 'internal' },
  { type: 'query', key: 'view' },
  { type: 'cookie', key: 'plan', value: 'free|trial' },
  { type: 'cookie', key: 'plan' },
  { type: 'header', key: 'X-Tier', value: '(?<tier>\\d+)' },
  { type: 'host', value: 'staging\\.test' },
);

function matcherOf({ seed, flags }: Guarded): unknown[] {
  const conditions = fc.option(fc.array(CONDITION, { minLength: 1, maxLength: 2 }), { nil: undefined, freq: 2 });
  const entry = fc.record({
    source: fc.constantFrom(
      '/:kind/NAME',
      '/:kind/NAME/:rest*',
      '/(static|props)/NAME',
      '/((?!_next|.*\\..*)\\w+/NAME)',
    ),
    has: conditions,
    missing: conditions,
    prefix: fc.constantFrom(...(flags.i18n ? ['', '', '/de', '/en'] : [''])),
  });
  const generated = fc.sample(entry, { seed, numRuns: SECTIONS.length - 3, unbiased: true });
  return [
    ...generated.map(({ source, prefix, ...rest }, at) => ({
      source: prefix + source.replace('NAME', SECTIONS[at]),
      ...rest,
      ...(prefix && { locale: false }),
    })),
    { source: '/:kind/report', has: [{ type: 'query', key: 'view', value: 'internal' }] },
    ...['/:kind/admin/:path*', '/late/:path*', '/menu/:path*', '/closed', '/echo', '/mine'],
  ];
}

/** Writes the app's next.config and its middleware, whose matcher Next must be able to read. */
export function writeGuards(app: Guarded, dir: string): void {
  const upstream = "{ source: '/upstream/:path*', destination: `${process.env.UPSTREAM_URL}/:path*` }";
  const redirect = {
    source: '/built/:path*',
    has: [{ type: 'header', key: 'x-tier', value: 'gold' }],
    destination: '/props/open',
    permanent: false,
  };
  const flags = JSON.stringify(app.flags).slice(1, -1);
  writeFiles(dir, {
    'next.config.mjs': `export default { generateBuildId: () => 'id', rewrites: async () => [${upstream}], redirects: async () => [${JSON.stringify(redirect)}], ${flags} };\n`,
    'middleware.js': `import { guard } from './guard';\n\nexport default guard;\n
export const config = { matcher: ${JSON.stringify(matcherOf(app))} };\n`,
  });
}

const encode = (char: string) => `%${char.charCodeAt(0).toString(16)}`;

const SPELLINGS: ((path: string) => string)[] = [
  (path) => path.replace(/(?<=^\/)./, encode),
  (path) => path.replace(/\w$/, encode),
  (path) => path.replace(/\w$/, (last) => `%25${encode(last).slice(1)}`),
  (path) => path.replace(/\/(?=[^/]*$)/, '%2F'),
  (path) => path.toUpperCase(),
  (path) => path.replace(/[a-z](?=[^/]*$)/, (first) => first.toUpperCase()),
  (path) => path.replace('%C3%A9', 'e%CC%81'),
  (path) => `/open/..${path}`,
  (path) => `/.${path}`,
  (path) => `/open/%2e%2e${path}`,
];

const QUERIES = [
  'view=internal',
  'view=x',
  'view=internal&view=x',
  'view=x&view=internal',
  'view=',
  '%76iew=%69nternal',
];

function requestsOf({ seed, flags, parts }: Guarded, count: number) {
  const kinds = [...(parts.includes('guarded-app') ? ['static', 'dynamic'] : []), 'props', 'built'];
  const others = parts.includes('guarded-app')
    ? ['/late/a', '/late/source', '/menu/caf%C3%A9', '/closed', '/mine']
    : [];
  const maybe = <Value>(...values: Value[]) => fc.option(fc.constantFrom(...values), { nil: undefined, freq: 2 });
  const section = fc.tuple(fc.constantFrom(...kinds), fc.constantFrom(...SECTIONS, 'report', 'report', 'admin'));
  const sample = fc.record({
    path: fc.oneof(
      { arbitrary: section.map((names) => `/${names.join('/')}`), weight: 4 },
      fc.constantFrom(...others, '/props/admin'),
    ),
    locale: fc.constantFrom('', ...(flags.i18n?.locales ?? []).flatMap((tag) => [`/${tag}`, `/${tag.toUpperCase()}`])),
    spell: maybe(...SPELLINGS),
    query: maybe(...QUERIES, 'view=internal&nxtPview=x'),
    headers: fc.record({
      host: fc.constantFrom('site.test', 'site.test', 'staging.test', 'STAGING.test:80'),
      cookie: maybe('plan=free', 'plan=paid', 'plan=paid; plan=free', 'plan=%66ree', 'member=1'),
      'x-tier': maybe('1', 'gold'),
    }),
  });
  const rows = [
    { path: `/${kinds.at(-2)}/report`, query: 'view=internal&view=x' },
    { path: '/props/admin' },
    ...others.flatMap((path) => [undefined, SPELLINGS[0], SPELLINGS[6]].map((spell) => ({ path, spell }))),
  ].map((row) => ({ locale: '', spell: undefined, query: undefined, headers: { host: 'site.test' }, ...row }));
  return [...rows, ...fc.sample(sample, { seed, numRuns: count, unbiased: true })];
}

function secretsIn({ text }: Answer): string[] {
  return [...new Set(text.match(/Secret\w+/g))];
}

/**
 * The URL as Next shows it to middleware, with no dot segments, a locale in its own case and no `nxtP` before a key.
 * Another format may be made for that one, which the reader could have sent as well.
 */
function normalised(href: string): string {
  const { pathname, search } = new URL(href, 'http://n');
  return pathname.replace(/\/(EN|DE)\//, (locale) => locale.toLowerCase()) + search.replace(/\w+=\w+&nxtP/, '');
}

const HTML = { accept: 'text/html' };
const TYPES = { md: 'text/markdown', json: 'application/json', txt: 'text/plain' };

/** Gives how many of the requests the app answered with each status. */
export async function expectSameAccess(before: Running, after: Running, app: Guarded, count: number) {
  const { basePath = '', trailingSlash } = app.flags;
  const statuses: Record<number, number> = {};
  for (const [at, { path, locale, spell = (same: string) => same, query, headers: given }] of requestsOf(
    app,
    count,
  ).entries()) {
    const headers = JSON.parse(JSON.stringify(given));
    const search = query ? `?${query}` : '';
    const stem = basePath + locale + spell(path);
    const href = stem + (trailingSlash ? '/' : '') + search;
    const [suffix, accept] = Object.entries(TYPES)[at % 3];
    const data = `${basePath}/_next/data/id${locale || (app.flags.i18n ? '/en' : '')}${spell(path)}.json${search}`;
    const oracle = await ask(before.url, href, { ...headers, ...HTML });
    statuses[oracle.status] = (statuses[oracle.status] ?? 0) + 1;

    const expectAs = async (allowed: Answer[], to: string, more: Record<string, string>) => {
      const got = await ask(after.url, to, { ...headers, ...more });
      const label = `${to} ${JSON.stringify({ ...headers, ...more })}`;
      expect.soft(allowed.flatMap(secretsIn), label).toEqual(expect.arrayContaining(secretsIn(got)));
      expect
        .soft(
          allowed.map(({ status }) => status),
          label,
        )
        .toContain(got.status);
      if (got.status === 200) expect.soft(allowed.map(secretsIn), label).toContainEqual(secretsIn(got));
    };
    await expectAs([oracle], href, HTML);
    const orNormalised = async (answer: Answer, to: string, more: Record<string, string>) =>
      normalised(to) === to ? [answer] : [answer, await ask(before.url, normalised(to), { ...headers, ...more })];
    const allowed = await orNormalised(oracle, href, HTML);
    await expectAs(allowed, href, { accept });
    // Where the app has no such page, it answers for the URL with the suffix as it did. A guard may hide that it has none.
    const mayBeMissing = oracle.status === 404 || (oracle.status !== 200 && spell(path) !== path);
    const pinned = `${stem}.${suffix}${search}`;
    await expectAs([...allowed, ...(mayBeMissing ? [await ask(before.url, pinned, headers)] : [])], pinned, {});
    for (const more of /props|built/.test(path) ? [{}, { accept }] : []) {
      const answer = await ask(before.url, data, { ...headers, ...more });
      // The app's guard is shown the normalised URL, and so may refuse one that Next has no page for.
      const refusal = answer.status === 404 && normalised(data) !== data ? [{ ...answer, status: 401 }] : [];
      await expectAs(
        'accept' in more ? [...(await orNormalised(answer, data, more)), ...refusal] : [answer],
        data,
        more,
      );
    }
    if (test.info().errors.length >= 8) break;
  }
  return statuses;
}

/** Names under which a header that was seen might open something. */
const NAMES = ['request', 'plan', 'hook', 'route', 'path', 'internal', 'middleware', 'reader', 'mcp', 'miss'];

/**
 * Sends back every header that a page, an upstream server or the client has seen, under its own name and under each of
 * ours, and does the same with what that reveals in turn.
 */
export async function expectNoReplay(after: Running, { flags }: Guarded, seenUpstream: Record<string, string>[]) {
  const { basePath = '', trailingSlash } = flags;
  const page = (path: string) => basePath + path + (trailingSlash ? '/' : '');
  const seen = new Map<string, Record<string, string>>();
  const learn = (name: string, value: string) => {
    seen.set(`${name} ${value}`, { [name]: value });
    if (name.startsWith('x-negotiate'))
      for (const other of NAMES) seen.set(`${other} ${value}`, { [`x-negotiate-${other}`]: value });
  };
  const look = async (extra: Record<string, string>) => {
    const hrefs = [
      ...['/echo', '/mine', '/upstream/a', '/late/a'].map(page),
      `${basePath}/echo.txt`,
      `${basePath}/mine.txt`,
    ];
    for (const href of hrefs) {
      for (const accept of ['text/html', 'text/plain']) {
        const { text, headers } = await ask(after.url, href, { host: 'site.test', accept, ...extra });
        for (const [, name, value] of accept === 'text/plain' ? text.matchAll(/^\s*(x-[\w-]+): (.*)$/gm) : [])
          learn(name, value);
        for (const [name, value] of Object.entries(headers)) if (name.startsWith('x-')) learn(name, String(value));
      }
    }
    for (const headers of seenUpstream.splice(0))
      for (const [name, value] of Object.entries(headers)) if (name.startsWith('x-')) learn(name, value);
  };
  await look({});
  const ours = [...seen.values()].filter((headers) => Object.keys(headers)[0].startsWith('x-negotiate'));
  for (const headers of ours.slice(0, 20)) await look(headers);

  const handler = `${basePath}/api/negotiate/pinned-open/app/late/a/index.md`;
  const targets = [
    page('/late/a'),
    `${basePath}/late/a.md`,
    `${basePath}/late/source.md`,
    `${basePath}/echo.md`,
    handler,
  ];
  const all = [...seen.values()];
  expect(all.length).toBeGreaterThan(3);
  for (const replayed of [...all, Object.assign({}, ...all)]) {
    for (const href of targets) {
      // A request with a body is one that our own matcher entries leave out.
      for (const body of [undefined, Buffer.from('x')]) {
        const headers = { host: 'site.test', 'x-role': 'admin', ...(body && { 'content-length': '1' }), ...replayed };
        const answer = await ask(after.url, href, headers, 'GET', body);
        expect.soft(secretsIn(answer), `${href} ${JSON.stringify(headers)}`).toEqual([]);
      }
    }
    if (test.info().errors.length >= 8) break;
  }
  // Nothing that is signed reaches a page or another server.
  expect.soft([...seen.keys()].filter((each) => /expires/.test(each))).toEqual([]);
}
