import { join } from 'node:path';
import { cli } from '../../e2e/apps/support/app';
import { serveExport } from '../../e2e/caches/nginx';
import { ask } from '../../e2e/support/http';
import { freePort, serve, startNext, type Options, type Running } from '../../e2e/support/process';
import { startFork, writeFiles } from '../../e2e/support/site';
import { article, ARTICLE_PATH } from '../article';
import { buildBare } from './bare-app';
import { installPeers, PEERS, useRecipe, wire } from './peers';

/** `earlier` holds the servers that were started before this one. */
export type Start = (earlier: Running[]) => Promise<Running>;

const SOURCE_PAGE = `import { Content, getPage } from 'next-negotiate/server';
export default async function Page() {
  const page = await getPage('${ARTICLE_PATH}');
  return <article><h1>{page.meta.title}</h1><Content page={page} /></article>;
}`;

/** One build serves both rows, so that they differ in nothing but the callback. */
const INSTRUMENTATION = `import { register as registerNegotiation } from 'next-negotiate/instrumentation';
export const register = () => registerNegotiation(process.env.BENCH_CALLBACK ? { onResponse() {} } : {});
`;

/** Builds a fork of the site that holds the article, and gives its folder. */
async function buildFork(name: string, prepare: (dir: string) => void = () => {}): Promise<string> {
  console.error(`Building ${name}`);
  const { dir, stop } = await startFork(name, (to) => {
    const text = article();
    writeFiles(to, {
      '.env': 'CONTENT_DIR=sample\n',
      [`sample/en${ARTICLE_PATH}.md`]: text,
      [`sample/de${ARTICLE_PATH}.md`]: text,
    });
    prepare(to);
  });
  await stop();
  return dir;
}

function init(dir: string): Promise<string> {
  writeFiles(dir, { [`content${ARTICLE_PATH}.md`]: article(), [`app${ARTICLE_PATH}/page.jsx`]: SOURCE_PAGE });
  return cli(dir, 'init', '--yes');
}

function next(dir: string, env?: Options['env']): Start {
  // With `-H 127.0.0.1` Next would proxy the peers' rewrites, and so slow them.
  return () => startNext(dir, { args: ['-H', 'localhost'], env });
}

/** Replays what the server at that place in the order of starting sends. */
function limitOf(place: number): Start {
  return async (earlier) => {
    const port = await freePort();
    const args = [join(import.meta.dirname, 'limit.mjs'), String(port), earlier[place]!.url + ARTICLE_PATH];
    return serve(process.execPath, args, port);
  };
}

/** The servers by name, in the order in which they must be started. */
export async function buildContenders() {
  const starter = await buildFork('bench', (dir) => writeFiles(dir, { 'instrumentation.ts': INSTRUMENTATION }));
  const server = await next(starter)([]);
  const markdown = (await ask(server.url, `${ARTICLE_PATH}.md`).finally(server.stop)).text;
  await installPeers();
  const peer = async (name: keyof typeof PEERS): Promise<Start> =>
    next(await buildBare(`bench-${name}`, async (dir) => wire(dir, await PEERS[name](markdown))));
  return {
    starter: next(starter),
    installed: next(await buildBare('bench-init', init)),
    starterLimit: limitOf(0),
    installedLimit: limitOf(1),
    noFastPath: next(starter, { NEGOTIATE_FAST_PATH: 'off' }),
    reporting: next(starter, { BENCH_CALLBACK: '1' }),
    unhooked: next(starter, { NEGOTIATE_HOOK: 'off' }),
    exported: ([ours]: Running[]): Promise<Running> => serveExport(starter, ours!.url),
    recipe: await peer('recipe'),
    starterRecipe: next(await buildFork('bench-fork-recipe', (dir) => useRecipe(dir, markdown))),
    fumadocs: await peer('fumadocs'),
    acceptMd: await peer('accept-md'),
    forAgents: await peer('markdown-for-agents'),
  };
}

export type Contender = keyof Awaited<ReturnType<typeof buildContenders>>;
