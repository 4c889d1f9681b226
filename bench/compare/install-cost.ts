import os from 'node:os';
import { buildPair, BUSY, PLAIN } from '../../e2e/apps/support/workshop';
import { ask, BROWSER } from '../../e2e/support/http';
import { startNext, type Running } from '../../e2e/support/process';
import { loadTogether, pinTo, table, withEachStart, type Schedule } from '../measure';
import { QUICK } from '../quick';

/**
 * `warmUp` and `turn` are in seconds. V8 goes on compiling for thousands of requests, and until then two processes of
 * one build differ by a fifth. The requests that are under way when a turn ends are not counted, so a turn must be long
 * enough for the slowest. The public file gets the longest, since a fixed cost is the largest part of its time.
 */
const ROUTES = {
  'API route': { path: '/api/echo', accept: 'application/json', warmUp: 30, turn: 6 },
  'Public file': { path: '/prices.txt', accept: '*/*', warmUp: 15, turn: 12 },
  'Dynamic page': { path: '/account', accept: BROWSER.accept, warmUp: 40, turn: 6 },
  'ISR page': { path: '/news', accept: BROWSER.accept, warmUp: 20, turn: 6 },
};

export const COST_TITLE = 'What installing costs';

const APPS = QUICK ? { 'No middleware': PLAIN } : { 'No middleware': PLAIN, 'Its own middleware': BUSY };

/** The first is what the others are compared with. `coding` is that of a page, which shows whether the hook runs. */
const SERVERS = [
  { title: 'requests/s before', build: 'before', coding: 'gzip' },
  { title: 'after, with the hook', build: 'after', coding: 'br' },
  { title: 'after, with no hook', build: 'after', coding: 'gzip', env: { NEGOTIATE_HOOK: 'off' } },
  { title: 'before, in a second process', build: 'before', coding: 'gzip' },
] as const;

/**
 * Checks that each server is what its row says. It has then answered a browser and an agent, as a real one would have,
 * so all the code that those load is in the process.
 */
async function verify(servers: Running[]): Promise<void> {
  for (const [at, { title, build, coding }] of SERVERS.entries()) {
    const { url } = servers[at]!;
    const [html, markdown] = [await ask(url, '/account', BROWSER), await ask(url, '/account.md')];
    if (html.headers['content-encoding'] !== coding || (markdown.status === 200) !== (build === 'after'))
      throw new Error(
        `The server for "${title}" is not that: ${html.headers['content-encoding']}, ${markdown.status}.`,
      );
  }
}

/**
 * For each route, the rate of each of `servers` in each turn. They are loaded at once on one core, because a tenth is
 * less than the machine's speed changes from one turn to the next.
 */
async function measure(servers: Running[], { rounds, seconds }: Schedule): Promise<number[][][]> {
  const pinAll = (cores: string): Promise<unknown> => Promise.all(servers.map(({ pid }) => pinTo(cores, pid)));
  await verify(servers);
  const rates: number[][][] = [];
  for (const { path, accept, warmUp, turn } of Object.values(ROUTES)) {
    const headers = { ...BROWSER, accept };
    for (const { url } of servers) {
      const { status } = await ask(url, path, headers);
      if (status !== 200) throw new Error(`${url}${path} answers ${status}.`);
    }
    const loads = servers.map(({ url }) => ({ url: url + path, headers }));
    await pinAll(`0-${os.cpus().length - 1}`);
    if (!QUICK) await loadTogether(loads, warmUp);
    await pinAll('0');
    const turns: number[][] = [];
    while (turns.length < rounds)
      turns.push((await loadTogether(loads, QUICK ? 1 : seconds * turn)).map(({ rps }) => rps));
    rates.push(servers.map((_, server) => turns.map((each) => each[server]!)));
  }
  return rates;
}

function mean(values: number[]): number {
  return values.reduce((sum, value) => sum + value) / values.length;
}

/** The ratio of two servers' mean rates, give or take two standard errors over the turns. */
function describeRatio(rates: number[], base: number[]): string {
  const ratio = mean(rates) / mean(base);
  const variance = mean(rates.map((rate, turn) => (rate - ratio * base[turn]!) ** 2)) / (rates.length - 1);
  return `${ratio.toFixed(2)} ± ${((2 * Math.sqrt(variance)) / mean(base)).toFixed(2)}`;
}

/** The rate of requests that ask for no other format, after `init` against before it. */
export async function installCost(schedule: Schedule): Promise<string> {
  const rows: string[][] = [];
  for (const [name, workshop] of Object.entries(APPS)) {
    const dirs = await buildPair(workshop);
    const starters = SERVERS.map(
      (server) => () =>
        startNext(dirs[server.build], { args: ['-H', 'localhost'], env: 'env' in server ? server.env : {} }),
    );
    const starts = await withEachStart(starters, schedule, (running) => measure(running, schedule));
    const turns = (route: number, server: number): number[] => starts.flatMap((each) => each[route]![server]!);
    for (const [server, { title }] of SERVERS.entries()) {
      const cells = Object.keys(ROUTES).map((_, route) =>
        server === 0 ? mean(turns(route, 0)).toFixed(0) : describeRatio(turns(route, server), turns(route, 0)),
      );
      rows.push([`${name}, ${title}`, ...cells]);
    }
  }
  return table([COST_TITLE, ...Object.keys(ROUTES)], rows);
}
