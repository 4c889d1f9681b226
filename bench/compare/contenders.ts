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

export function buildInstalled(): Promise<string> {
  return buildBare('bench-init', init);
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

const buildStarter = (): Promise<string> =>
  buildFork('bench', (dir) => writeFiles(dir, { 'instrumentation.ts': INSTRUMENTATION }));

/** The article as the starter sends it, which the peers then serve. */
async function markdown(): Promise<string> {
  const server = await next(await buildStarter())([]);
  return (await ask(server.url, `${ARTICLE_PATH}.md`).finally(server.stop)).text;
}

const starter = (env?: Options['env']) => async (): Promise<Start> => next(await buildStarter(), env);

const peer = (name: keyof typeof PEERS) => async (): Promise<Start> => {
  await installPeers();
  return next(await buildBare(`bench-${name}`, async (dir) => wire(dir, await PEERS[name](await markdown()))));
};

/** Each builds a server, in the order in which they must be started. Others copy from the first two. */
export const CONTENDERS = {
  starter: starter(),
  installed: async (): Promise<Start> => next(await buildInstalled()),
  starterLimit: async (): Promise<Start> => limitOf(0),
  installedLimit: async (): Promise<Start> => limitOf(1),
  noFastPath: starter({ NEGOTIATE_FAST_PATH: 'off' }),
  reporting: starter({ BENCH_CALLBACK: '1' }),
  handled: starter({ NEGOTIATE_HOOK: 'off' }),
  async exported(): Promise<Start> {
    const dir = await buildStarter();
    return ([ours]) => serveExport(dir, ours!.url);
  },
  recipe: peer('recipe'),
  async starterRecipe(): Promise<Start> {
    const text = await markdown();
    return next(await buildFork('bench-fork-recipe', (dir) => useRecipe(dir, text)));
  },
  fumadocs: peer('fumadocs'),
  acceptMd: peer('accept-md'),
  forAgents: peer('markdown-for-agents'),
};

export type Contender = keyof typeof CONTENDERS;
