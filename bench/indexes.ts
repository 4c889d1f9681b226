// The indexes of an app whose sitemap names 10,000 dynamic pages: npm run bench:indexes
import { rmSync } from 'node:fs';
import { cli } from '../e2e/apps/support/app';
import { installed, linkModules } from '../e2e/apps/support/install';
import { ask } from '../e2e/support/http';
import { connect } from '../e2e/support/mcp';
import { run, startNext } from '../e2e/support/process';
import makeScratch, { scratch } from '../e2e/support/scratch';
import { writeFiles } from '../e2e/support/site';
import { describeMachine, table } from './measure';
import { QUICK } from './quick';

const PAGES = QUICK ? 100 : 10_000;
const SITE_URL = 'https://shop.test';

const FILES = {
  'app/layout.js': 'export default ({ children }) => <html lang="en"><body>{children}</body></html>;',
  'app/page.js': 'export default () => <h1>Shop</h1>;',
  'app/sitemap.js': `export const dynamic = 'force-dynamic';
    const paths = ['/', ...Array.from({ length: ${PAGES} }, (_, at) => '/goods/mug-' + at)];
    export default () => paths.map((path) => ({ url: '${SITE_URL}' + path }));`,
  'app/goods/[name]/page.js': `export const dynamic = 'force-dynamic';
    export default async function Page({ params }) {
      console.log('Rendered');
      await new Promise((resolve) => setTimeout(resolve, 50));
      if (process.env.DOWN) throw new Error('The database is down');
      return <main><h1>{(await params).name}</h1><p>Glazed by hand.</p></main>;
    }`,
};

async function measure(dir: string, env: Record<string, string>): Promise<string[]> {
  const server = await startNext(dir, { env });
  const get = async (href: string): Promise<string> => (await ask(server.url, href, { host: 'shop.test' })).text;
  const renders = (): number => server.output().split('Rendered\n').length - 1;
  async function step(action: () => Promise<unknown>): Promise<string> {
    const [before, start] = [renders(), performance.now()];
    const said = await action();
    const ms = Math.round(performance.now() - start);
    // A page may still be rendering when the answer is sent.
    await new Promise((resolve) => setTimeout(resolve, 1000));
    return `${ms} ms, ${renders() - before} renders${typeof said === 'string' ? `, ${said}` : ''}`;
  }
  async function linksIn(href: string): Promise<number> {
    const text = await get(href);
    let count = text.match(/\/mug-\d+\.md\)/g)?.length ?? 0;
    for (const [, part] of text.matchAll(/\(https:\/\/shop\.test(\S*llms(-\d+)?\.txt)\)/g))
      count += await linksIn(part!);
    return count;
  }
  const partial = (text: unknown): string => (String(text).includes('only part') ? 'says partial' : 'no notice');
  try {
    const tools = await connect(`${server.url}/mcp`);
    return [
      await step(async () => void (await get('/sitemap.xml'))),
      await step(async () => `${await linksIn('/llms.txt')} pages`),
      await step(async () => partial((await tools('search', { query: 'mug 9000' })).notice)),
      await step(async () => {
        const text = await get('/good/mug-9000.md');
        return `${text.match(/\/goods\//g)?.length ?? 0} suggested, ${partial(text)}`;
      }),
    ];
  } finally {
    await server.stop();
  }
}

const removeScratch = makeScratch();
try {
  const dir = scratch('bench-indexes');
  rmSync(dir, { recursive: true, force: true });
  writeFiles(dir, FILES);
  await linkModules(await installed('next16'), dir);
  await run('npm', ['pkg', 'set', 'scripts.build=next build'], { cwd: dir });
  await cli(dir, 'init', '--yes', '--mcp');
  await run('npm', ['run', 'build'], { cwd: dir, env: { SITE_URL } });
  const cases = { 'With the hook': {}, 'With no hook': { NEGOTIATE_HOOK: 'off' }, 'Database down': { DOWN: '1' } };
  const rows: string[][] = [];
  for (const [name, env] of Object.entries(cases).slice(0, QUICK ? 1 : undefined))
    rows.push([name, ...(await measure(dir, env))]);
  console.log(describeMachine());
  console.log(
    table(['', "The app's sitemap", 'A cold llms.txt, all parts', 'The first search', 'The first 404'], rows),
  );
} finally {
  removeScratch();
}
