import { buildPair, BUSY, PLAIN } from '../../e2e/apps/support/workshop';
import { ask, BROWSER } from '../../e2e/support/http';
import { startNext, type Running } from '../../e2e/support/process';
import { median, table, takeTurns, withEachStart, type Schedule } from '../measure';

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

/** For each route, the rate of each of `servers` in each turn. The servers of one route take their turns side by side. */
async function measure(servers: Running[], schedule: Schedule): Promise<number[][][]> {
  const loads = Object.values(ROUTES).flatMap(({ path, accept }) =>
    servers.map(({ url }) => ({ url: url + path, headers: { ...BROWSER, accept } })),
  );
  for (const { url, headers } of loads) {
    const { status } = await ask(url, new URL(url).pathname, headers);
    if (status !== 200) throw new Error(`${url} answers ${status}.`);
  }
  const rates = (await takeTurns(loads, schedule, 4)).map((samples) => samples.map(({ rps }) => rps));
  return Object.keys(ROUTES).map((_, at) => rates.slice(at * servers.length, (at + 1) * servers.length));
}

/** The rate of requests that ask for no other format, after `init` against before it. */
export async function installCost(schedule: Schedule): Promise<string> {
  const rows: string[][] = [];
  for (const [name, workshop] of Object.entries(APPS)) {
    const { before, after } = await buildPair(workshop);
    const start = (dir: string, env?: Record<string, string>) => () =>
      startNext(dir, { args: ['-H', 'localhost'], env });
    const servers = [start(before), start(after), start(after, { NEGOTIATE_HOOK: 'off' })];
    const starts = await withEachStart(servers, schedule, (running) => measure(running, schedule));
    const turns = (route: number, server: number): number[] => starts.flatMap((each) => each[route]![server]!);
    const row = (title: string, cell: (route: number) => string): number =>
      rows.push([`${name}, ${title}`, ...Object.keys(ROUTES).map((_, route) => cell(route))]);
    const ratio = (server: number) => (route: number) =>
      median(turns(route, server).map((rate, turn) => rate / turns(route, 0)[turn]!)).toFixed(2);
    row('requests/s before', (route) => median(turns(route, 0)).toFixed(0));
    row('after, with the hook', ratio(1));
    row('after, with no hook', ratio(2));
  }
  return table([COST_TITLE, ...Object.keys(ROUTES)], rows);
}
