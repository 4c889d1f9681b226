import { spawn } from 'node:child_process';
import { randomInt } from 'node:crypto';
import { once } from 'node:events';
import { mkdirSync, writeFileSync } from 'node:fs';
import net from 'node:net';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { ask } from './http';
import { scratch } from './scratch';

export interface Options {
  cwd?: string;
  env?: Record<string, string | undefined>;
  /** Leaves the first request to a Next server to the test. */
  cold?: boolean;
}

export interface Running {
  url: string;
  pid: number;
  /** All that it has printed. */
  output(): string;
  stop(): Promise<void>;
}

function launch(command: string, args: string[], { cwd, env }: Options, detached = false) {
  const clean = { NEXT_TELEMETRY_DISABLED: '1', FORCE_COLOR: '0', CONTENT_DIR: undefined, SITE_URL: undefined };
  const child = spawn(command, args, { cwd, detached, env: { ...process.env, ...clean, ...env }, stdio: 'pipe' });
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (output += chunk));
  child.stdin.end();
  return { child, output: () => output };
}

/** Runs a command to its end, whatever its exit code. */
export async function attempt(command: string, args: string[], options: Options = {}) {
  const { child, output } = launch(command, args, options);
  const [code] = (await once(child, 'close')) as [number | null];
  return { code, output: output() };
}

/** Runs a command to its end, and throws with its output if it fails. */
export async function run(command: string, args: string[], options: Options = {}): Promise<string> {
  const { code, output } = await attempt(command, args, options);
  if (code !== 0) throw new Error(`${command} ${args.join(' ')} exited with ${code}:\n${output}`);
  return output;
}

/**
 * A port that stays free while an app is built for it, and between that app's servers. No other worker of the run gets
 * it, and it lies below those that the system gives to `listen(0)` and to outgoing connections.
 */
export async function freePort(): Promise<number> {
  mkdirSync(scratch('ports'), { recursive: true });
  for (;;) {
    const port = randomInt(20_000, 32_768);
    try {
      writeFileSync(scratch(`ports/${port}`), '', { flag: 'wx' });
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === 'EEXIST') continue;
      throw error;
    }
    if (!(await accepts(port))) return port;
  }
}

async function accepts(port: number): Promise<boolean> {
  const socket = net.connect(port, '127.0.0.1');
  return once(socket, 'connect')
    .then(
      () => true,
      () => false,
    )
    .finally(() => socket.destroy());
}

/** Starts a server that stays in the foreground, and returns as soon as its port takes connections. */
export async function serve(command: string, args: string[], port: number, options: Options = {}): Promise<Running> {
  const { child, output } = launch(command, args, options, true);
  const closed = once(child, 'close');
  const alive = () => child.exitCode === null && child.signalCode === null;
  const kill = () => alive() && process.kill(-child.pid!, 'SIGKILL');
  process.once('exit', kill);
  const stop = async () => {
    process.off('exit', kill);
    kill();
    await closed;
  };
  const deadline = Date.now() + 120_000;
  while (!(await accepts(port))) {
    if (!alive() || Date.now() > deadline) {
      await stop();
      throw new Error(`${command} ${args.join(' ')} did not start:\n${output()}`);
    }
    await sleep(20);
  }
  const url = `http://127.0.0.1:${port}`;
  // Next takes requests before it has loaded the hook, and the route handler answers those.
  if (!options.cold && (args.includes('start') || args.includes('server.js'))) await ask(url, '/_next/static/ready');
  return { url, pid: child.pid!, output, stop };
}

export function nextBin(dir: string): string {
  return path.join(dir, 'node_modules/next/dist/bin/next');
}

export interface NextOptions extends Omit<Options, 'cwd'> {
  port?: number;
  /** Default: `-H 127.0.0.1`. */
  args?: string[];
  command?: 'start' | 'dev';
}

export async function startNext(dir: string, options: NextOptions = {}): Promise<Running> {
  const { port = await freePort(), args = ['-H', '127.0.0.1'], command = 'start', env, cold } = options;
  return serve(process.execPath, [nextBin(dir), command, '-p', String(port), ...args], port, { cwd: dir, env, cold });
}
