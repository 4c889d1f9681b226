import { readdirSync, readFileSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { ask } from '../e2e/support/http';
import { run, type Running } from '../e2e/support/process';
import { QUICK } from './quick';

export interface Load {
  url: string;
  headers: Record<string, string>;
  /** A wrk script that ends with the contents of wrk.lua. Its argument is the number of requests made so far. */
  script?: string;
  /** Gets no warm-up, so that its requests are first visits. */
  cold?: boolean;
  /** Answers only dozens of requests a second, so that its turns must be longer. */
  slow?: boolean;
}

export interface Sample {
  requests: number;
  rps: number;
  /** Milliseconds. */
  p99: number;
}

export const REPORT_SCRIPT = path.join(import.meta.dirname, 'wrk.lua');
const CONNECTIONS = 16;

/** The requests that are under way when a turn ends are not counted. In one second of a slow load they are half of all. */
const SLOW_TURNS = QUICK ? 1 : 5;

/** The recipe takes about this many requests to reach its full speed. A shorter warm-up would flatter this library. */
const WARM_UP = { requests: QUICK ? 0 : 10_000, maxSeconds: 14, step: 2 };

/** Two processes of one build can differ by a tenth for as long as they live, so each server is started several times. */
export interface Schedule {
  starts: number;
  rounds: number;
  seconds: number;
}

export const SCHEDULE: Schedule = QUICK ? { starts: 1, rounds: 1, seconds: 1 } : { starts: 2, rounds: 5, seconds: 1 };

export function median(values: number[]): number {
  const sorted = [...values].sort((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1]! + sorted[sorted.length >> 1]!) / 2;
}

async function sample(
  { url, headers, script = REPORT_SCRIPT }: Load,
  seconds: number,
  made: number,
  connections: number = CONNECTIONS,
): Promise<Sample> {
  const flags = Object.entries(headers).flatMap(([name, value]) => ['-H', `${name}: ${value}`]);
  const output = await run('wrk', [
    '-t1',
    `-c${connections}`,
    `-d${seconds}s`,
    '--timeout',
    '20s',
    '-s',
    script,
    ...flags,
    url,
    '--',
    String(made),
  ]);
  const result = JSON.parse(/RESULT (.*)/.exec(output)![1]!) as Sample & { errors: number };
  if (result.errors > 0) throw new Error(`${url} gave errors under load:\n${output}`);
  // The server is still at work on the turn's last requests, which would slow the next load. This one queues behind them.
  await ask(url, new URL(url).pathname, headers);
  return result;
}

async function warmUp(load: Load): Promise<void> {
  for (let made = 0, seconds = 0; made < WARM_UP.requests && seconds < WARM_UP.maxSeconds; seconds += WARM_UP.step) {
    made += (await sample(load, WARM_UP.step, made)).requests;
  }
}

/** Warms every load up, then lets them take turns, so that a slow spell of the machine falls on all alike. */
export async function takeTurns(loads: Load[], { rounds, seconds }: Schedule): Promise<Sample[][]> {
  for (const load of loads) if (!load.cold) await warmUp(load);
  const samples = loads.map((): Sample[] => []);
  for (let round = 0; round < rounds; round++) {
    for (const [index, load] of loads.entries()) {
      const made = samples[index]!.reduce((sum, { requests }) => sum + requests, 0);
      samples[index]!.push(await sample(load, load.slow ? seconds * SLOW_TURNS : seconds, made));
    }
  }
  return samples;
}

/**
 * Runs all loads at once for one turn, with the connections shared out. If their servers share a core, a slow spell of the machine falls on all alike,
 * however short it is.
 */
export function loadTogether(loads: Load[], seconds: number): Promise<Sample[]> {
  return Promise.all(loads.map((load) => sample(load, seconds, 0, Math.ceil(CONNECTIONS / loads.length))));
}

/** Lets every thread of a process run only on `cores`, such as `0` or `0-3`. */
export async function pinTo(cores: string, pid: number): Promise<void> {
  await run('taskset', ['--all-tasks', '--cpu-list', '--pid', cores, String(pid)]);
}

/** Runs `use` on fresh servers, once for each of the schedule's starts, and leaves none running. */
export async function withEachStart<T>(
  starters: ((earlier: Running[]) => Promise<Running>)[],
  { starts }: Pick<Schedule, 'starts'>,
  use: (servers: Running[]) => Promise<T>,
): Promise<T[]> {
  const results: T[] = [];
  for (let start = 1; start <= starts; start++) {
    console.error(`Start ${start} of ${starts}`);
    const servers: Running[] = [];
    try {
      for (const starter of starters) servers.push(await starter(servers));
      results.push(await use(servers));
    } finally {
      await Promise.all(servers.map((server) => server.stop()));
    }
  }
  return results;
}

export function describeSchedule({ starts, rounds, seconds }: Schedule): string {
  return `Medians of ${starts} starts × ${rounds} turns of ${seconds} s, ${CONNECTIONS} connections.`;
}

/** The resident memory of a process and all below it, in megabytes. Linux only. */
export function memoryOf(pid: number): number {
  try {
    const own = Number(/VmRSS:\s+(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1] ?? 0) / 1024;
    const children = readdirSync(`/proc/${pid}/task`).flatMap(
      (task) => readFileSync(`/proc/${pid}/task/${task}/children`, 'utf8').match(/\d+/g) ?? [],
    );
    return children.reduce((sum, child) => sum + memoryOf(Number(child)), own);
  } catch (error) {
    // It ended while it was being read.
    if (['ENOENT', 'ESRCH'].includes((error as NodeJS.ErrnoException).code ?? '')) return 0;
    throw error;
  }
}

export function describeMachine(): string {
  const memory = Math.round(os.totalmem() / 2 ** 30);
  return `${os.cpus().length} × ${os.cpus()[0]?.model}, ${memory} GB, Node ${process.versions.node}`;
}

export function table(head: string[], rows: (string | number)[][]): string {
  return [head, head.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}
