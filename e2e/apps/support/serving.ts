import { expect, test } from '@playwright/test';
import { ask, BROWSER, isPacked } from '../../support/http';
import { startNext, type Options, type Running } from '../../support/process';
import { cli, read, type App } from './app';

/** Installing and building, on a slow machine with an empty npm cache. */
export const SETUP_TIMEOUT = 900_000;

export const HOOK_OFF = { NEGOTIATE_HOOK: 'off' };

export interface Served {
  app(): App;
  url(): string;
  output(): string;
  get(href: string, headers?: Record<string, string>, method?: string): ReturnType<typeof ask>;
}

export type Start = (app: App, env: Options['env']) => Promise<Running>;

const nextStart: Start = ({ dir, port }, env) => startNext(dir, { port, env });

/** Runs the app for the tests of the surrounding `describe`, at the address in its `SITE_URL`. */
export function served(build: () => Promise<App>, env: Options['env'] = {}, start: Start = nextStart): Served {
  let app: App;
  let server: Running | undefined;
  test.beforeAll(async () => {
    test.setTimeout(SETUP_TIMEOUT);
    app = await build();
    server = await start(app, env);
  });
  test.afterAll(() => server?.stop());
  return {
    app: () => app,
    url: () => server!.url,
    output: () => server!.output(),
    get: (href, headers, method) => ask(server!.url, href, headers, method),
  };
}

/** The same site, for a reader who follows a redirect to the same page under a language. */
export function followingLanguage(site: Served): Served {
  const get: Served['get'] = async (href, headers, method) => {
    const answer = await site.get(href, headers, method);
    const to = answer.headers.location ?? '';
    const isLanguage = answer.status === 307 && /^\/(en|de)\//.test(to) && to.slice(3) === decodeURI(href);
    return isLanguage ? site.get(to, headers, method) : answer;
  };
  return { ...site, get };
}

/** `build`, and then `next-negotiate postbuild`, which stays in force for the app's later tests. */
export function precompressed(build: () => Promise<App>): () => Promise<App> {
  return async () => {
    const app = await build();
    await cli(app.dir, 'postbuild');
    return app;
  };
}

export function testPacked({ get }: Served, hrefs: string[]): void {
  test('static HTML comes from the pack', async () => {
    for (const href of hrefs) expect(isPacked(await get(href, BROWSER)), href).toBe(true);
  });
}

export function testWiring({ app }: Served): void {
  test('a second init changes nothing', async () => {
    expect(await cli(app().dir, 'init', '--yes')).toContain('nothing to change');
  });

  test('the build has no warning of ours', () => {
    expect(read(app().dir, 'build.log')).not.toMatch(/node_modules\/next-negotiate|with warnings|encountered \d+ warn/);
  });
}
