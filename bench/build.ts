import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import path from 'node:path';
import { nextBin, run, type Options } from '../e2e/support/process';
import { memoryOf } from './measure';

export interface Build {
  seconds: number;
  /** From the start of `next build` until the content store is complete. */
  contentSeconds: number;
  /** The peak of all its processes together, in megabytes. */
  memory: number;
}

/** Runs `next build`. With `killAfter` seconds, it and all its workers are killed then. */
export async function timedBuild(dir: string, killAfter?: number): Promise<Build> {
  const start = performance.now();
  const elapsed = (): number => (performance.now() - start) / 1000;
  const env = { ...process.env, NEXT_TELEMETRY_DISABLED: '1' };
  const child = spawn(process.execPath, [nextBin(dir), 'build'], {
    cwd: dir,
    env,
    detached: true,
    stdio: ['ignore', 2, 2],
  });
  const build = { seconds: 0, contentSeconds: 0, memory: 0 };
  const sampler = setInterval(() => {
    build.memory = Math.max(build.memory, memoryOf(child.pid!));
    if (existsSync(path.join(dir, '.negotiate/build/current'))) build.contentSeconds ||= elapsed();
  }, 200);
  const killer = killAfter && setTimeout(() => process.kill(-child.pid!, 'SIGKILL'), killAfter * 1000);
  const [code, signal] = await once(child, 'exit');
  clearInterval(sampler);
  clearTimeout(killer);
  if (killAfter ? signal !== 'SIGKILL' : code !== 0)
    throw new Error(`next build in ${dir} ended with ${signal ?? code}.`);
  return { ...build, seconds: elapsed() };
}

/** What one process took, its start included. CPU time and memory leave out the processes that it starts. */
export interface Step {
  seconds: number;
  cpuSeconds: number;
  megabytes: number;
}

const REPORT_USAGE =
  'data:text/javascript,process.on("exit", () => console.log(JSON.stringify(process.resourceUsage())))';

async function timedNode(args: string[], options: Options): Promise<Step> {
  const start = performance.now();
  const output = await run(process.execPath, ['--import', REPORT_USAGE, ...args], options);
  const seconds = (performance.now() - start) / 1000;
  const used = JSON.parse(/^\{"userCPUTime".*/m.exec(output)![0]) as NodeJS.ResourceUsage;
  return { seconds, cpuSeconds: (used.userCPUTime + used.systemCPUTime) / 1e6, megabytes: used.maxRSS / 1024 };
}

export function timedContentStep(dir: string, contentDir: string): Promise<Step> {
  const script = "require('next-negotiate/config').withNegotiation().headers()";
  return timedNode(['--input-type=commonjs', '-e', script], { cwd: dir, env: { CONTENT_DIR: contentDir } });
}

export function timedPostbuild(dir: string): Promise<Step> {
  return timedNode(['dist/cli/main.js', 'postbuild'], { cwd: dir });
}
