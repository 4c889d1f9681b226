// Measures this site beside its peers: npm run bench [-- --starts N --rounds N --seconds N --chart FILE]
import { writeFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { ask } from '../e2e/support/http';
import type { Running } from '../e2e/support/process';
import makeScratch from '../e2e/support/scratch';
import { ARTICLE_TITLE } from './article';
import { chart, type Panel } from './chart';
import { buildContenders, OURS, type Contender } from './contenders';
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
} from './measure';
import { RECIPE } from './peers';

/** One contender in one format, in one start of the servers. */
interface Trial {
  name: string;
  accept: string;
  samples: Sample[];
  bytes: number;
  memory: number;
}

interface Result {
  name: string;
  accept: string;
  rps: number;
  ratio: number;
  p99: number;
  bytes: number;
  memory: number;
}

const FORMATS = { 'text/markdown': 'Markdown', 'text/html': 'HTML' };

async function tryAll(contenders: Contender[], servers: Running[], schedule: Schedule): Promise<Trial[]> {
  const entries = [];
  for (const accept of Object.keys(FORMATS)) {
    for (const [index, { name, path }] of contenders.entries()) {
      const server = servers[index]!;
      const headers = { accept, 'accept-encoding': 'gzip, br' };
      const answer = await ask(server.url, path, headers);
      if (
        answer.status !== 200 ||
        !answer.headers['content-type']?.startsWith(accept) ||
        !answer.text.includes(ARTICLE_TITLE)
      ) {
        throw new Error(
          `${name} does not serve the article as ${accept}: ${answer.status} ${answer.text.slice(0, 200)}`,
        );
      }
      entries.push({
        name,
        accept,
        pid: server.pid,
        url: server.url + path,
        headers,
        bytes: answer.headerBytes + answer.raw.length,
      });
    }
  }
  const samples = await takeTurns(entries, schedule);
  return entries.map((entry, index) => ({ ...entry, samples: samples[index]!, memory: memoryOf(entry.pid) }));
}

function resultsOf(starts: Trial[][]): Result[] {
  const results = starts[0]!.map((first, index) => {
    const trials = starts.map((each) => each[index]!);
    const middle = (key: keyof Sample): number =>
      median(trials.flatMap(({ samples }) => samples.map((each) => each[key])));
    return { ...first, rps: middle('rps'), p99: middle('p99'), memory: median(trials.map(({ memory }) => memory)) };
  });
  const recipe = (accept: string): number =>
    results.find((each) => each.name === RECIPE && each.accept === accept)!.rps;
  return results.map((result) => ({ ...result, ratio: result.rps / recipe(result.accept) }));
}

function report(results: Result[]): string {
  const head = ['requests/s', '× recipe', 'p99, ms', 'bytes on the wire', 'memory, MB'];
  const tables = Object.entries(FORMATS).map(([accept, title]) => {
    const rows = results
      .filter((result) => result.accept === accept)
      .map((row) => [
        row.name,
        Math.round(row.rps),
        row.ratio.toFixed(2),
        row.p99.toFixed(1),
        row.bytes,
        Math.round(row.memory),
      ]);
    return table([title, ...head], rows);
  });
  return tables.join('\n\n');
}

function panels(results: Result[]): Panel[] {
  return Object.entries(FORMATS).map(([accept, title]) => ({
    title: `${title} under next start: requests a second, relative to the recipe`,
    bars: results
      .filter((result) => result.accept === accept && !result.name.includes('nginx'))
      .map(({ name, ratio }) => ({ label: name, ratio, ours: name.startsWith(OURS) })),
  }));
}

const { values } = parseArgs({
  options: {
    starts: { type: 'string' },
    rounds: { type: 'string' },
    seconds: { type: 'string' },
    chart: { type: 'string' },
  },
});
const given = (key: keyof Schedule): number => Number(values[key] ?? SCHEDULE[key]);
const schedule = { starts: given('starts'), rounds: given('rounds'), seconds: given('seconds') };
const removeScratch = makeScratch();
try {
  const contenders = await buildContenders();
  const starters = contenders.map(({ start }) => start);
  const results = resultsOf(
    await withEachStart(starters, schedule, (servers) => tryAll(contenders, servers, schedule)),
  );
  console.log(`${describeMachine()}. ${describeSchedule(schedule)}\n\n${report(results)}`);
  if (values.chart) writeFileSync(values.chart, chart(panels(results)));
} finally {
  removeScratch();
}
