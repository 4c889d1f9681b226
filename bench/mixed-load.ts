import http from 'node:http';
import { TYPES } from '../e2e/support/contract';
import { ask } from '../e2e/support/http';
import type { Running } from '../e2e/support/process';
import { median, memoryOf } from './measure';

export interface MixedLoadResult {
  answered: number;
  hungUp: number;
  errors: number;
  wrong: number;
  /** The server's median memory in each quarter of the run, in megabytes. */
  memory: number[];
}

interface Case {
  path: string;
  headers: Record<string, string>;
  /** The bytes that this request gets from an idle server. */
  raw: Buffer;
}

const CONNECTIONS = 256;
const HANG_UP_EVERY = 10;

async function casesFor(server: Running, paths: string[], languages: string[]): Promise<Case[]> {
  const cases: Case[] = [];
  for (const path of paths) {
    for (const accept of Object.values(TYPES)) {
      for (const language of languages) {
        for (const coding of ['br', 'zstd', 'gzip', 'deflate', 'identity']) {
          const headers = { accept, 'accept-language': language, 'accept-encoding': coding };
          cases.push({ path, headers, raw: (await ask(server.url, path, headers)).raw });
        }
      }
    }
  }
  return cases;
}

type Fate = 'answered' | 'hungUp' | 'errors' | 'wrong';

async function judge(response: http.IncomingMessage, { headers, raw }: Case): Promise<Fate> {
  const body = Buffer.concat(await response.toArray());
  if (response.statusCode !== 200) return 'errors';
  const got = response.headers;
  const labels = [got['content-type'], got['content-language'], got['content-encoding'] ?? 'identity'];
  return labels.join() === Object.values(headers).join() && body.equals(raw) ? 'answered' : 'wrong';
}

/** A client that hangs up does so either before the answer starts or once its headers are in. */
function send(url: string, agent: http.Agent, sent: Case, hangUp: 'early' | 'late' | undefined): Promise<Fate> {
  return new Promise((resolve) => {
    const request = http.get(url + sent.path, { agent, headers: sent.headers, signal: AbortSignal.timeout(30_000) });
    const leave = (): void => (resolve('hungUp'), void request.destroy());
    if (hangUp === 'early') request.once('finish', () => setTimeout(leave, 2));
    request.once('response', (response) =>
      hangUp ? leave() : judge(response, sent).then(resolve, () => resolve('errors')),
    );
    request.on('error', () => resolve('errors'));
  });
}

/** Many clients with mixed headers, some of which hang up. Each answer is compared with an idle server's. */
export async function mixedLoad(
  server: Running,
  paths: string[],
  languages: string[],
  seconds: number,
): Promise<MixedLoadResult> {
  const cases = await casesFor(server, paths, languages);
  const result = { answered: 0, hungUp: 0, errors: 0, wrong: 0 };
  const memory: number[] = [];
  const sampler = setInterval(() => memory.push(memoryOf(server.pid)), 500);
  const end = Date.now() + seconds * 1000;
  let count = 0;
  const client = async (): Promise<void> => {
    const agent = new http.Agent({ keepAlive: true });
    while (Date.now() < end) {
      const turn = count++;
      const hangUp = turn % HANG_UP_EVERY ? undefined : turn % (2 * HANG_UP_EVERY) ? 'early' : 'late';
      // A prime stride visits every case, in an order that mixes them.
      result[await send(server.url, agent, cases[(turn * 7919 + Math.floor(turn / 11)) % cases.length]!, hangUp)]++;
    }
    agent.destroy();
  };
  await Promise.all(Array.from({ length: CONNECTIONS }, client));
  clearInterval(sampler);
  const quarter = Math.floor(memory.length / 4);
  return {
    ...result,
    memory: [0, 1, 2, 3].map((n) => Math.round(median(memory.slice(n * quarter, (n + 1) * quarter)))),
  };
}
