import { expect, test } from '@playwright/test';
import { read } from '../apps/support/app';
import { expectSameAnswers, type Mix } from '../apps/support/differential';
import { HOOK_OFF, SETUP_TIMEOUT } from '../apps/support/serving';
import { TYPES } from '../support/contract';
import { ask, type Answer } from '../support/http';
import { run, startNext, type Options, type Running } from '../support/process';
import { buildBoth, type Builds } from './install';

type Headers = Record<string, string>;

/** No page of these apps has a date, so they have no feed. */
export const INDEXES = ['/llms.txt', '/llms-full.txt', '/sitemap.xml', '/sitemap.md'];

export interface Setup {
  /** Its folder in `apps/`. */
  app: string;
  siteUrl: string;
  /** For the build, which serves every case of the app. */
  buildEnv?(): Options['env'];
  /** For `postbuild` and the server, which this case has to itself. */
  env?(): Options['env'];
  /** The requests that must get the same answers as without the library. `servers` are the two that get them. */
  mix(servers: Running[]): Mix | Promise<Mix>;
}

export interface Site {
  builds(): Builds;
  server(): Running;
  postbuildLog(): string;
  /** Asks under the host of `siteUrl`, unless `headers` names another. */
  get(href: string, headers?: Headers): Promise<Answer>;
}

/** Under `-H 127.0.0.1` Next proxies the rewrites of these packages to itself, with or without the library. */
function start(dir: string, env: Options['env']): Promise<Running> {
  return startNext(dir, { args: ['-H', '0.0.0.0'], env });
}

/** Runs `tests` against the installed app, with the hook and without. */
export function describeApp(title: string, setup: Setup, tests: (site: Site) => void): void {
  const host = new URL(setup.siteUrl).host;
  const env = () => ({ SITE_URL: setup.siteUrl, ...setup.env?.() });

  test.describe(title, () => {
    let builds: Builds;
    let postbuildLog: string;
    test.beforeAll(async () => {
      test.setTimeout(SETUP_TIMEOUT);
      builds = await buildBoth(setup.app, { SITE_URL: setup.siteUrl, ...setup.buildEnv?.() });
      postbuildLog = await run('npm', ['run', 'postbuild'], { cwd: builds.after, env: env() });
    });

    for (const [mode, hook] of Object.entries({ 'with the hook': {}, 'with no hook': HOOK_OFF })) {
      test.describe(mode, () => {
        let server: Running;
        test.beforeAll(async () => {
          server = await start(builds.after, { ...env(), ...hook });
        });
        test.afterAll(() => server?.stop());
        test('installing changes nothing for a browser', async () => {
          // Both are new, so that neither has sessions or rendered pages that the other lacks.
          const [before, after] = await Promise.all(
            [builds.before, builds.after].map((dir) => start(dir, { ...env(), ...hook })),
          );
          try {
            const mix = {
              hosts: [host],
              count: 80,
              unhooked: hook === HOOK_OFF,
              ...(await setup.mix([before, after])),
            };
            const buildIds = [builds.before, builds.after].map((dir) => read(dir, '.next/BUILD_ID'));
            const normalise = (text: string) =>
              buildIds.reduce((rest, id) => rest.replaceAll(id, 'BUILD'), mix.normalise?.(text) ?? text);
            // Were the library idle in this app, the answers would be the same too.
            expect(await expectSameAnswers(before, after, { ...mix, normalise })).toBeGreaterThan(0);
          } finally {
            await Promise.all([before.stop(), after.stop()]);
          }
        });
        tests({
          builds: () => builds,
          server: () => server,
          postbuildLog: () => postbuildLog,
          get: (href, headers) => ask(server.url, href, { host, ...headers }),
        });
      });
    }
  });
}

/** Every format of a page, by `Accept` and by suffix. `headers` is called for each request. */
export async function* formatsOf({ get }: Site, href: string, headers: () => Headers | Promise<Headers> = () => ({})) {
  for (const [suffix, contentType] of Object.entries(TYPES)) {
    const [type] = contentType.split(';');
    for (const url of [href, `${href === '/' ? '/index' : href}.${suffix}`]) {
      const accept = url === href ? type : '*/*';
      yield { type, label: `${url} as ${accept}`, answer: await get(url, { accept, ...(await headers()) }) };
    }
  }
}

/** JSON-LD holds a page's facts, and none of its text. */
export async function expectShown(site: Site, href: string, words: string, headers?: () => Headers | Promise<Headers>) {
  const answers: Answer[] = [];
  for await (const { type, label, answer } of formatsOf(site, href, headers)) {
    expect([answer.status, answer.headers['content-type']?.split(';')[0]], label).toEqual([200, type]);
    expect(answer.text, label).toContain(type === 'application/ld+json' ? 'schema.org' : words);
    answers.push(answer);
  }
  return answers;
}

export async function expectRefused(site: Site, href: string, status: number, words: string, headers: Headers = {}) {
  for await (const { label, answer } of formatsOf(site, href, () => headers)) {
    expect(answer.status, label).toBe(status);
    expect(answer.text, label).not.toContain(words);
  }
}

/** The targets of the links in an llms.txt. */
export function linksIn({ text }: Answer): string[] {
  return [...text.matchAll(/^- \[.*?\]\((\S+?)\)/gm)].map(([, url]) => url);
}
