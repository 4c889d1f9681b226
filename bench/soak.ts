// Agents ask a server with a heap of 512 MB for large pages, and some hang up: npm run bench:soak [-- --minutes N]
import http from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { buildPair, PLAIN, SMALL_HEAP } from '../e2e/apps/support/workshop';
import { ask, BROWSER } from '../e2e/support/http';
import { startNext } from '../e2e/support/process';
import makeScratch from '../e2e/support/scratch';
import { describeMachine, median, memoryOf, table } from './measure';
import { QUICK } from './quick';

const AGENTS = 8;
const ROWS = [300, 1000, 3000, 7000];

/** The times of a browser's requests for a static page, twenty a second, until `end`. */
async function browse(url: string, end: number): Promise<number[]> {
  const times: Promise<number>[] = [];
  while (Date.now() < end) {
    const started = performance.now();
    times.push(ask(url, '/hours', BROWSER).then(() => performance.now() - started));
    await sleep(50);
  }
  return (await Promise.all(times)).sort((a, b) => a - b);
}

/** Every query is new, and so is every other content. One request in five is hung up on. */
async function askAsAgent(url: string, n: number, accept: string): Promise<string> {
  const href = `/table?rows=${ROWS[n % ROWS.length]}&lot=${n % 8 < 4 ? 'A' : n}&utm=${n}`;
  if (n % 5 > 0) return String((await ask(url, href, { accept })).status);
  const request = http.get(url + href, { headers: { accept }, agent: false }).on('error', () => {});
  await sleep(n % 700);
  request.destroy();
  return 'hung up';
}

let sent = 0;

async function measure(
  name: string,
  { url, pid }: { url: string; pid: number },
  accept?: string,
): Promise<(string | number)[]> {
  const end = Date.now() + (QUICK ? 1500 : accept === 'text/markdown' ? 60_000 : 20_000);
  const outcomes: Record<string, number> = {};
  const memory: number[] = [];
  const agent = async (): Promise<void> => {
    while (accept && Date.now() < end) {
      const outcome = await askAsAgent(url, sent++, accept);
      outcomes[outcome] = (outcomes[outcome] ?? 0) + 1;
    }
  };
  const sampling = setInterval(() => memory.push(memoryOf(pid)), 1000);
  const [times] = await Promise.all([browse(url, end), ...Array.from({ length: AGENTS }, agent)]).finally(() =>
    clearInterval(sampling),
  );
  const answers = Object.entries(outcomes).map(([outcome, count]) => `${count} × ${outcome}`);
  const figures = [median(memory), Math.max(...memory), median(times), times[Math.floor(times.length * 0.99)]!];
  return [name, answers.join(', '), ...figures.map(Math.round)];
}

const { values } = parseArgs({ options: { minutes: { type: 'string', default: QUICK ? '1' : '5' } } });
const removeScratch = makeScratch();
const server = await startNext((await buildPair(PLAIN)).after, { args: ['-H', 'localhost'], env: SMALL_HEAP });
try {
  const rows = [await measure('No load', server), await measure('The same load, for HTML', server, 'text/html')];
  for (let minute = 1; minute <= Number(values.minutes); minute++)
    rows.push(await measure(`Minute ${minute}`, server, 'text/markdown'));
  const head = ['', 'Answers', 'Memory, median MB', 'Most', 'Static page, median ms', 'p99'];
  console.log(`${describeMachine()}.\n\n${table(head, rows)}`);
} finally {
  await server.stop();
  removeScratch();
}
