import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { serveExport } from '../e2e/caches/nginx';
import { ask } from '../e2e/support/http';
import { startNext, type Options, type Running } from '../e2e/support/process';
import { startFork, writeFiles } from '../e2e/support/site';
import { article, ARTICLE_PATH } from './article';
import { installPeers, PEER_PATH, PEERS, wire } from './peers';

export interface Contender {
  name: string;
  path: string;
  /** `earlier` holds the servers of the contenders before this one. */
  start(earlier: Running[]): Promise<Running>;
}

export const OURS = 'next-negotiate';

/** Builds a fork of the site that holds the article, and gives its folder. */
async function build(name: string, prepare: (dir: string) => void = () => {}): Promise<string> {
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

function onNode(dir: string): void {
  const text = readFileSync(join(dir, 'middleware.ts'), 'utf8');
  if (!text.includes('config = {')) throw new Error('middleware.ts has no `config` to add a runtime to.');
  writeFiles(dir, { 'middleware.ts': text.replace('config = {', "config = { runtime: 'nodejs',") });
}

function contender(name: string, dir: string, path: string, env?: Options['env']): Contender {
  // With `-H 127.0.0.1` Next would proxy the peers' rewrites, and so slow them.
  return { name, path, start: () => startNext(dir, { args: ['-H', 'localhost'], env }) };
}

async function markdownOf(ours: Contender): Promise<string> {
  const server = await ours.start([]);
  return (await ask(server.url, `${ARTICLE_PATH}.md`).finally(server.stop)).text;
}

export async function buildContenders(): Promise<Contender[]> {
  const [dir, node, unpacked] = [
    await build('bench'),
    await build('bench-node', onNode),
    await build('bench-unpacked'),
  ];
  rmSync(join(unpacked, '.negotiate/build/html.pack'), { force: true });
  const contenders = [
    contender(OURS, dir, ARTICLE_PATH),
    contender(`${OURS}, Node runtime`, node, ARTICLE_PATH),
    contender(`${OURS}, no precompress`, unpacked, ARTICLE_PATH),
    contender(`${OURS}, no hook`, dir, ARTICLE_PATH, { NEGOTIATE_HOOK: 'off' }),
    { name: `${OURS}, nginx export`, path: ARTICLE_PATH, start: ([ours]: Running[]) => serveExport(dir, ours!.url) },
  ];
  const markdown = await markdownOf(contenders[0]!);
  await installPeers();
  for (const [index, peer] of PEERS.entries()) {
    const files = await peer.files(markdown);
    contenders.push(contender(peer.name, await build(`peer-${index}`, (to) => wire(to, files)), PEER_PATH));
  }
  return contenders;
}
