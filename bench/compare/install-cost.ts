import os from 'node:os';
import { buildPair, BUSY, PLAIN } from '../../e2e/apps/support/workshop';
import { ask, BROWSER } from '../../e2e/support/http';
import { startNext, type Running } from '../../e2e/support/process';
import { loadTogether, median, pinTo, table, withEachStart, type Schedule } from '../measure';

/**
 * `warmUp` is in seconds. V8 goes on compiling for thousands of requests, and until then two processes of one build
 * differ by a fifth.
 */
const ROUTES = {
  'API route': { path: '/api/echo', accept: 'application/json', warmUp: 30 },
  'Public file': { path: '/prices.txt', accept: '*/*', warmUp: 15 },
  'Dynamic page': { path: '/account', accept: BROWSER.accept, warmUp: 40 },
  'ISR page': { path: '/news', accept: BROWSER.accept, warmUp: 20 },
};

export const COST_TITLE = 'What installing costs';

const APPS = { 'No middleware': PLAIN, 'Its own middleware': BUSY };

/** The requests that are under way when a turn ends are not counted, so a turn must be long enough for the slowest. */
const TURN = 3;

/**
 * For each route, the rate of each of `servers` in each turn. They are loaded at once on one core, because a tenth is
 * less than the machine's speed changes from one turn to the next.
 */
async function measure(servers: Running[], { rounds, seconds }: Schedule): Promise<number[][][]> {
  const pinAll = (cores: string): Promise<unknown> => Promise.all(servers.map(({ pid }) => pinTo(cores, pid)));
  const rates: number[][][] = [];
  for (const { path, accept, warmUp } of Object.values(ROUTES)) {
    const headers = { ...BROWSER, accept };
    for (const { url } of servers) {
      const { status } = await ask(url, path, headers);
      if (status !== 200) throw new Error(`${url}${path} answers ${status}.`);
    }
    const loads = servers.map(({ url }) => ({ url: url + path, headers }));
    await pinAll(`0-${os.cpus().length - 1}`);
    await loadTogether(loads, warmUp);
    await pinAll('0');
    const turns: number[][] = [];
    while (turns.length < rounds) turns.push((await loadTogether(loads, seconds * TURN)).map(({ rps }) => rps));
    rates.push(servers.map((_, server) => turns.map((turn) => turn[server]!)));
  }
  return rates;
}

/** The rate of requests that ask for no other format, after `init` against before it. */
export async function installCost(schedule: Schedule): Promise<string> {
  const rows: string[][] = [];
  for (const [name, workshop] of Object.entries(APPS)) {
    const { before, after } = await buildPair(workshop);
    const start = (dir: string, env?: Record<string, string>) => () =>
      startNext(dir, { args: ['-H', 'localhost'], env });
    const servers = [start(before), start(after), start(after, { NEGOTIATE_HOOK: 'off' }), start(before)];
    const starts = await withEachStart(servers, schedule, (running) => measure(running, schedule));
    const turns = (route: number, server: number): number[] => starts.flatMap((each) => each[route]![server]!);
    const row = (title: string, cell: (route: number) => string): number =>
      rows.push([`${name}, ${title}`, ...Object.keys(ROUTES).map((_, route) => cell(route))]);
    const ratio = (server: number) => (route: number) =>
      median(turns(route, server).map((rate, turn) => rate / turns(route, 0)[turn]!)).toFixed(2);
    row('requests/s before', (route) => median(turns(route, 0)).toFixed(0));
    row('after, with the hook', ratio(1));
    row('after, with no hook', ratio(2));
    row('before, in a second process', ratio(3));
  }
  return table([COST_TITLE, ...Object.keys(ROUTES)], rows);
}
