// Times the content step and `postbuild` against another checkout's:
// npm run bench:content -- --baseline PATH [--files N] [--only cold|edit|growth]
import { appendFileSync, cpSync, existsSync, rmSync } from 'node:fs';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { nextBin, run } from '../e2e/support/process';
import makeScratch, { scratch } from '../e2e/support/scratch';
import { CHECKOUT, copySite, writeFiles } from '../e2e/support/site';
import { timedContentStep, timedPostbuild, type Step } from './build';
import { generate, pathOf } from './generate.mjs';
import { describeMachine, table } from './measure';
import { compareBytes } from './wire-bytes';

/** The folders of the baseline's site and of this checkout's, or what was measured in each. */
type Pair<Value> = [before: Value, now: Value];

const CONTENT = 'generated';
const GROWTH_SIZES = [1000, 10_000];

/** The app in `starter` with the library of `library`, so that two libraries can be given the same pages. */
async function makeSite(name: string, starter: string, library: string, files: number): Promise<string> {
  const dir = await copySite(name, starter, library);
  writeFiles(dir, { '.env': `CONTENT_DIR=${CONTENT}\n` });
  generate(path.join(dir, CONTENT), files);
  return dir;
}

async function inTurn([before, now]: Pair<string>, step: (dir: string) => Promise<Step>): Promise<Pair<Step>> {
  return [await step(before), await step(now)];
}

function contentSteps(sites: Pair<string>): Promise<Pair<Step>> {
  return inTurn(sites, (dir) => timedContentStep(dir, CONTENT));
}

/** Next's own work is not timed, so its two builds run at once. */
async function postbuilds(sites: Pair<string>): Promise<Pair<Step>> {
  await Promise.all(sites.map((dir) => run(process.execPath, [nextBin(dir), 'build'], { cwd: dir })));
  return inTurn(sites, timedPostbuild);
}

function describe({ seconds, cpuSeconds, megabytes }: Step): string {
  return `${seconds.toFixed(1)} s (CPU ${cpuSeconds.toFixed(1)} s, ${Math.round(megabytes)} MB)`;
}

function printRatio(title: string, content: Pair<Step>, postbuild: Pair<Step>): void {
  const [before, now] = content.map(({ seconds }, at) => seconds + postbuild[at]!.seconds) as Pair<number>;
  const row = (name: string, steps: Pair<Step>): string[] => [
    name,
    ...steps.map(describe),
    (steps[0].seconds / steps[1].seconds).toFixed(1),
  ];
  const together = ['together', `${before.toFixed(1)} s`, `${now.toFixed(1)} s`, (before / now).toFixed(1)];
  const rows = [row('content step', content), row('postbuild', postbuild), together];
  console.log(`${table([title, 'baseline', 'this checkout', 'times as fast'], rows)}\n`);
}

function edit(sites: Pair<string>): void {
  for (const dir of sites) appendFileSync(path.join(dir, CONTENT, 'en', `${pathOf(0)}.mdx`), '\nOne more sentence.\n');
}

/** Leaves what a host such as Vercel keeps from one build to the next. */
function keepOnlyCache(dir: string): void {
  const [cache, kept] = [path.join(dir, '.next/cache'), path.join(dir, 'kept')];
  cpSync(cache, kept, { recursive: true });
  for (const name of ['.next', '.negotiate']) rmSync(path.join(dir, name), { recursive: true });
  cpSync(kept, cache, { recursive: true });
  rmSync(kept, { recursive: true });
}

async function compareEdits(sites: Pair<string>): Promise<void> {
  edit(sites);
  const withAll = await contentSteps(sites);
  edit(sites);
  sites.forEach(keepOnlyCache);
  const withCache = await contentSteps(sites);
  // `postbuild` finds the same files either way, because the content step removes all that it had added to the store.
  const postbuild = await postbuilds(sites);
  printRatio('One edit, every folder kept', withAll, postbuild);
  printRatio('One edit, only .next/cache kept', withCache, postbuild);
}

async function measureGrowth(): Promise<void> {
  const steps: Step[] = [];
  for (const size of GROWTH_SIZES)
    steps.push(await timedContentStep(await makeSite(`growth-${size}`, CHECKOUT, CHECKOUT, size), CONTENT));
  const [small, large] = steps as Pair<Step>;
  const ratios = `${(large.seconds / small.seconds).toFixed(1)} (memory ${(large.megabytes / small.megabytes).toFixed(1)})`;
  console.log(
    table(['Files', ...GROWTH_SIZES.map(String), 'ratio'], [['content step', ...steps.map(describe), ratios]]),
  );
}

const { baseline, files, only } = parseArgs({
  options: { baseline: { type: 'string' }, files: { type: 'string', default: '2000' }, only: { type: 'string' } },
}).values;
const siteAt = (name: string): string => scratch(`content-${name}`);
const canEdit = only !== 'edit' || (process.env.E2E_SCRATCH && existsSync(path.join(siteAt('now'), '.next')));
const isPart = ['cold', 'edit', 'growth', undefined].includes(only);
if (!baseline || !existsSync(path.join(baseline, 'dist')) || !/^[1-9]\d*$/.test(files) || !isPart || !canEdit) {
  console.error('Usage: npm run bench:content -- --baseline PATH [--files N] [--only cold|edit|growth]');
  console.error('PATH is another checkout, in which `npm ci` has run.');
  console.error('`--only edit` goes on from `--only cold`, and both need the same folder in E2E_SCRATCH.');
  process.exit(2);
}
const wants = (part: string): boolean => only === undefined || only === part;
const removeScratch = makeScratch();
try {
  console.log(`${describeMachine()}\n`);
  const sites: Pair<string> = [siteAt('before'), siteAt('now')];
  if (wants('cold')) {
    const starter = path.resolve(baseline);
    await makeSite('content-before', starter, starter, Number(files));
    await makeSite('content-now', starter, CHECKOUT, Number(files));
    printRatio(`From nothing, ${files} files`, await contentSteps(sites), await postbuilds(sites));
    console.log(`${await compareBytes(sites, Number(files))}\n`);
  }
  if (wants('edit')) await compareEdits(sites);
  if (wants('growth')) await measureGrowth();
} finally {
  removeScratch();
}
