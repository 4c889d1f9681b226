import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { createServer, type AddressInfo } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { findInstalled } from '../../input/resolve-import.js';
import { request } from '../../system/client.js';
import { UserError } from '../../system/errors.js';

// Not 127.0.0.1, under which Next takes a middleware's rewrite for an external one and proxies it.
const HOST = 'localhost';
const START_TIMEOUT_MS = 60_000;
const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
const READ_ONLY: Record<string, string> = { NEGOTIATE_READ_ONLY: '1' };

async function freePort(): Promise<number> {
  const server = createServer().listen(0, HOST);
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

/** Ends `child` when this process ends, by a signal too. Returns the function that ends it sooner. */
function stopWithParent(child: ChildProcess): () => Promise<void> {
  const kill = (): boolean => child.kill('SIGKILL');
  const onSignal = (signal: NodeJS.Signals): void => {
    kill();
    process.kill(process.pid, signal);
  };
  const closed = new Promise((resolve) => child.once('exit', resolve));
  process.once('exit', kill);
  SIGNALS.forEach((signal) => process.once(signal, onSignal));
  return async () => {
    process.off('exit', kill);
    SIGNALS.forEach((signal) => process.off(signal, onSignal));
    child.kill('SIGTERM');
    const timer = setTimeout(kill, 2000);
    await closed;
    clearTimeout(timer);
  };
}

async function answers(origin: string, child: ChildProcess): Promise<boolean> {
  const deadline = Date.now() + START_TIMEOUT_MS;
  while (child.exitCode === null && child.signalCode === null && Date.now() < deadline) {
    try {
      // Next listens before it has loaded the build, so wait for a response, of any status.
      await request(`${origin}/_next/static/ready`, { method: 'HEAD', timeoutMs: deadline - Date.now() + 1 });
      return true;
    } catch {
      await sleep(100);
    }
  }
  return false;
}

/**
 * Runs `use` against the production build of the app in `root`, on the app's own Next and a free loopback port, and
 * stops the server whatever happens. With the default `env`, the server leaves the build as it is.
 */
export async function withApp<T>(root: string, use: (origin: string) => Promise<T>, env = READ_ONLY): Promise<T> {
  const bin = findInstalled(root, 'next/dist/bin/next');
  if (!bin)
    throw new UserError(`Next.js is not installed in ${root}. Run this in your app's folder, after \`npm install\`.`);
  const port = await freePort();
  const child = spawn(process.execPath, [bin, 'start', '-H', HOST, '-p', String(port)], {
    cwd: root,
    // With NOW_BUILDER, as in a build on Vercel, Next goes by the Host header and proxies every rewrite of a middleware.
    env: { ...process.env, NOW_BUILDER: '', NODE_ENV: 'production', NEGOTIATE_COMMAND: '1', ...env },
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  let log = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (log = (log + chunk).slice(-4000)));
  const origin = `http://${HOST}:${port}`;
  const stop = stopWithParent(child);
  try {
    if (await answers(origin, child)) return await use(origin);
  } finally {
    await stop();
  }
  if (/Could not find a production build/.test(log)) {
    throw new UserError(`There is no production build in ${root}. Run \`next build\` first.`);
  }
  throw new UserError(`\`next start\` did not come up in ${root}. It printed:\n${log.trim()}`);
}
