// Times the content step and `postbuild`, from nothing and after one edit: npm run bench:content [-- --files N]
import { appendFileSync, cpSync, rmSync } from 'node:fs';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { nextBin, run } from '../e2e/support/process';
import makeScratch from '../e2e/support/scratch';
import { copySite, writeFiles } from '../e2e/support/site';
import { timedContentStep, timedPostbuild, type Step } from './build';
import { generate, pathOf } from './generate.mjs';
import { describeMachine, table } from './measure';
import { QUICK } from './quick';

const CONTENT = 'generated';

function describe({ seconds, cpuSeconds, megabytes }: Step): string {
  return `${seconds.toFixed(1)} s (CPU ${cpuSeconds.toFixed(1)} s, ${Math.round(megabytes)} MB)`;
}

async function timeContent(dir: string): Promise<string> {
  return describe(await timedContentStep(dir, CONTENT));
}

/** Next's own work is not timed. A quick run leaves this to scale.ts, which builds the same site. */
async function timePostbuild(dir: string): Promise<string> {
  if (QUICK) return '';
  await run(process.execPath, [nextBin(dir), 'build'], { cwd: dir });
  return describe(await timedPostbuild(dir));
}

function edit(dir: string): void {
  appendFileSync(path.join(dir, CONTENT, 'en', `${pathOf(0)}.mdx`), '\nOne more sentence.\n');
}

/** Leaves what a host such as Vercel keeps from one build to the next. */
function keepOnlyCache(dir: string): void {
  const [cache, kept] = [path.join(dir, '.next/cache'), path.join(dir, 'kept')];
  cpSync(cache, kept, { recursive: true });
  for (const name of ['.next', '.negotiate']) rmSync(path.join(dir, name), { recursive: true });
  cpSync(kept, cache, { recursive: true });
  rmSync(kept, { recursive: true });
}

const { files } = parseArgs({ options: { files: { type: 'string', default: QUICK ? '30' : '2000' } } }).values;
if (!/^[1-9]\d*$/.test(files)) throw new Error('Usage: npm run bench:content -- [--files N]');
const removeScratch = makeScratch();
try {
  const dir = await copySite('bench-content');
  writeFiles(dir, { '.env': `CONTENT_DIR=${CONTENT}\n` });
  generate(path.join(dir, CONTENT), Number(files));
  const rows = [['From nothing', await timeContent(dir), await timePostbuild(dir)]];
  edit(dir);
  // `postbuild` finds the same files as in the next row, because the content step removes all that it had added.
  rows.push(['One edit, every folder kept', await timeContent(dir), 'as below']);
  edit(dir);
  keepOnlyCache(dir);
  rows.push(['One edit, only .next/cache kept', await timeContent(dir), await timePostbuild(dir)]);
  console.log(`${describeMachine()}\n\n${table([`${files} files`, 'content step', 'postbuild'], rows)}`);
} finally {
  removeScratch();
}
