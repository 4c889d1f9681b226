// Measures this site beside its peers: npm run bench [-- --starts N --rounds N --seconds N --chart FILE --only TITLE_PATTERN]
import { writeFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { ask } from '../../e2e/support/http';
import type { Running } from '../../e2e/support/process';
import makeScratch from '../../e2e/support/scratch';
import { ARTICLE_TITLE } from '../article';
import { JSX } from './bare-app';
import { chart, type Panel } from './chart';
import { CONTENDERS, type Contender, type Start } from './contenders';
import {
  describeMachine,
  describeSchedule,
  median,
  memoryOf,
  SCHEDULE,
  table,
  takeTurns,
  withEachStart,
  type Sample,
  type Schedule,
} from '../measure';
import { QUICK } from '../quick';
import { COST_TITLE, installCost } from './install-cost';
import { MARKDOWN_COST_TITLE, markdownCost } from './markdown-cost';
import { OURS, TABLES, type Row } from './tables';

/** One row in one start of the servers. */
interface Trial {
  samples: Sample[];
  bytes: number;
  memory: number;
}

interface Result extends Omit<Trial, 'samples'> {
  name: string;
  rps: number;
  ratio: number;
  p99: number;
}

const keyOf = ({ server, path, accept }: Row): string => `${server} ${path} ${accept}`;

/** Gives the bytes on the wire, once it has seen that the row measures what it says. */
async function verify({ name, path, accept }: Row, { url }: Running, headers: Record<string, string>): Promise<number> {
  const [answer, second] = [await ask(url, path, headers), await ask(url, path, headers)];
  if (
    answer.status !== 200 ||
    !answer.headers['content-type']?.startsWith(accept) ||
    !answer.text.includes(ARTICLE_TITLE)
  ) {
    throw new Error(`${name} does not serve ${path} as ${accept}: ${answer.status} ${answer.text.slice(0, 200)}`);
  }
  if (path === JSX.fresh && answer.text === second.text) throw new Error(`${name} answers ${path} from a cache.`);
  return answer.headerBytes + answer.raw.length;
}

async function tryAll(
  rows: Row[],
  servers: Record<Contender, Running>,
  schedule: Schedule,
): Promise<Map<string, Trial>> {
  const loads = [];
  for (const row of new Map(rows.map((each) => [keyOf(each), each])).values()) {
    const server = servers[row.server];
    const headers = { accept: row.accept, 'accept-encoding': 'gzip, br' };
    const slow = [JSX.steady, JSX.fresh].includes(row.path);
    loads.push({ row, headers, slow, url: server.url + row.path, bytes: await verify(row, server, headers) });
  }
  const samples = await takeTurns(loads, schedule);
  return new Map(
    loads.map(({ row, bytes }, at) => [
      keyOf(row),
      { bytes, samples: samples[at]!, memory: memoryOf(servers[row.server].pid) },
    ]),
  );
}

function resultsOf(rows: Row[], starts: Map<string, Trial>[]): Result[] {
  const results = rows.map((row) => {
    const trials = starts.map((each) => each.get(keyOf(row))!);
    const middle = (key: keyof Sample): number =>
      median(trials.flatMap(({ samples }) => samples.map((each) => each[key])));
    const memory = median(trials.map((each) => each.memory));
    return { name: row.name, bytes: trials[0]!.bytes, rps: middle('rps'), p99: middle('p99'), memory };
  });
  return results.map((result) => ({ ...result, ratio: result.rps / results[0]!.rps }));
}

function report([title, results]: [string, Result[]]): string {
  return table(
    [title, 'requests/s', '× first row', 'p99, ms', 'bytes on the wire', 'memory, MB'],
    results.map((row) => [
      row.name,
      Math.round(row.rps),
      row.ratio.toFixed(2),
      row.p99.toFixed(1),
      row.bytes,
      Math.round(row.memory),
    ]),
  );
}

function panel([title, results]: [string, Result[]]): Panel {
  return {
    title: `${title} under next start: requests a second, relative to the recipe`,
    bars: results
      .filter(({ name }) => !name.includes('nginx'))
      .map(({ name, ratio }) => ({ label: name, ratio, ours: name.startsWith(OURS) })),
  };
}

const { values } = parseArgs({
  options: {
    starts: { type: 'string' },
    rounds: { type: 'string' },
    seconds: { type: 'string' },
    chart: { type: 'string' },
    only: { type: 'string' },
  },
});
const given = (key: keyof Schedule): number => Number(values[key] ?? SCHEDULE[key]);
const schedule = { starts: given('starts'), rounds: given('rounds'), seconds: given('seconds') };
// Each server is tied to this process by a listener.
process.setMaxListeners(50);

/** These need no peer to be installed and built. */
const QUICK_TITLES = [COST_TITLE, MARKDOWN_COST_TITLE, 'with a callback', 'prerendered JSX'];
const only = new RegExp(values.only ?? (QUICK ? QUICK_TITLES.join('|') : ''));

async function compareWithPeers(tables: [string, Row[]][]): Promise<void> {
  const rows = tables.flatMap(([, each]) => each);
  const isNeeded = (name: Contender, at: number): boolean => at < 2 || rows.some(({ server }) => server === name);
  const names = (Object.keys(CONTENDERS) as Contender[]).filter(isNeeded);
  const contenders: Start[] = [];
  for (const name of names) contenders.push(await CONTENDERS[name]());
  const starts = await withEachStart(contenders, schedule, (servers) =>
    tryAll(
      rows,
      Object.fromEntries(names.map((name, at) => [name, servers[at]!])) as Record<Contender, Running>,
      schedule,
    ),
  );
  const results = tables.map(([title, each]): [string, Result[]] => [title, resultsOf(each, starts)]);
  console.log(`\n${describeSchedule(schedule)}\n\n${results.map(report).join('\n\n')}`);
  if (values.chart) writeFileSync(values.chart, chart(results.slice(0, 2).map(panel)));
}

const removeScratch = makeScratch();
try {
  console.log(`${describeMachine()}.`);
  if (only.test(MARKDOWN_COST_TITLE)) console.log(`\n${await markdownCost(schedule)}`);
  if (only.test(COST_TITLE)) console.log(`\n${await installCost(schedule)}`);
  const tables = Object.entries(TABLES).filter(([title]) => only.test(title));
  if (tables.length > 0) await compareWithPeers(tables);
} finally {
  removeScratch();
}
