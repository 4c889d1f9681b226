// Builds and loads a large generated site: npm run bench:scale [-- --files N]
import { appendFileSync, readFileSync, rmSync } from 'node:fs';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { withBuildCache } from '../e2e/support/build-cache';
import { ask } from '../e2e/support/http';
import { attempt, startNext, type Running } from '../e2e/support/process';
import makeScratch from '../e2e/support/scratch';
import { copySite, writeFiles } from '../e2e/support/site';
import { timedBuild, timedContentStep, timedPostbuild, type Build } from './build';
import { generate, pathOf } from './generate.mjs';
import {
  describeMachine,
  describeSchedule,
  median,
  memoryOf,
  REPORT_SCRIPT,
  table,
  takeTurns,
  withEachStart,
  type Load,
  type Schedule,
} from './measure';
import { mixedLoad } from './mixed-load';
import { QUICK } from './quick';

const LANGUAGES = ['en', 'de', 'ja'];
const SMALL = 30;

/** The differences to be seen here are smaller than those between peers, and take more turns. */
const SCHEDULE: Schedule = { starts: QUICK ? 1 : 5, rounds: QUICK ? 1 : 3, seconds: 1 };

interface Built extends Build {
  dir: string;
  files: string[];
  /** For `next-negotiate postbuild`, after the build. */
  htmlSeconds: number;
}

async function build(count: number): Promise<Built> {
  const dir = await copySite(`scale-${count}`);
  writeFiles(dir, { '.env': 'CONTENT_DIR=generated\n' });
  const files: string[] = generate(path.join(dir, 'generated'), count);
  const built = await (QUICK ? withBuildCache('site', dir, () => timedBuild(dir)) : timedBuild(dir));
  return { dir, files, ...built, htmlSeconds: (await timedPostbuild(dir)).seconds };
}

function pathsOf({ files }: Built): string[] {
  return Array.from({ length: Math.floor(files.length / LANGUAGES.length) }, (_, page) => pathOf(page));
}

/** A wrk script that asks for every page in every language, one after another, as a crawler does. Each turn goes on from the last. */
function crawlScript(site: Built): string {
  const hrefs = pathsOf(site).flatMap((each) => LANGUAGES.map((tag) => `"/${tag}${each}"`));
  const walk =
    'local at\ninit = function(args) at = tonumber(args[1]) end\nrequest = function() at = at % #hrefs + 1; return wrk.format(nil, hrefs[at]) end';
  writeFiles(site.dir, { 'crawl.lua': `local hrefs = {${hrefs}}\n${walk}\n${readFileSync(REPORT_SCRIPT, 'utf8')}` });
  return path.join(site.dir, 'crawl.lua');
}

async function compareRates(sites: Built[]): Promise<string> {
  const kinds = ['text/markdown', 'text/html'].flatMap((accept) => [false, true].map((crawl) => ({ accept, crawl })));
  const loadsOn = (servers: Running[]): Load[] =>
    kinds.flatMap(({ accept, crawl }) =>
      sites.map((site, index) => ({
        url: servers[index]!.url + pathOf(0),
        headers: { accept, 'accept-encoding': 'gzip, br' },
        script: crawl ? crawlScript(site) : undefined,
        cold: crawl,
      })),
    );
  const starters = sites.map(
    ({ dir }) =>
      () =>
        startNext(dir),
  );
  const starts = await withEachStart(starters, SCHEDULE, async (servers) => ({
    samples: await takeTurns(loadsOn(servers), SCHEDULE),
    memory: sites.map((_, index) => memoryOf(servers[index]!.pid)),
  }));
  // A later turn of a crawl may come round to the same pages.
  const measures = (crawl: boolean): [string, number, number?][] =>
    crawl
      ? [
          ["a crawl's first second", 0, 1],
          ['every page in turn, again', -1],
        ]
      : [['one page', 0]];
  const rows = kinds.flatMap(({ accept, crawl }, index) =>
    measures(crawl).map(([name, from, to]) => {
      const [small, large] = [2 * index, 2 * index + 1].map((load) =>
        median(starts.flatMap(({ samples }) => samples[load]!.slice(from, to).map(({ rps }) => rps))),
      );
      return [`${accept}, ${name}`, Math.round(small!), Math.round(large!), (large! / small!).toFixed(2)];
    }),
  );
  const memory = sites.map((_, index) => Math.round(Math.max(...starts.map((each) => each.memory[index]!))));
  return table(
    ['Requests a second', ...sites.map(({ files }) => `${files.length} files`), 'ratio'],
    [...rows, ['most memory afterwards, MB', ...memory, '']],
  );
}

async function loadWithMix(site: Built): Promise<void> {
  const server = await startNext(site.dir);
  try {
    await ask(server.url, '/');
    const before = server.output().length;
    const paths = pathsOf(site).slice(0, QUICK ? 1 : 20);
    // The first minute of a process grows its heap to fit the load.
    for (const name of QUICK ? ['measured'] : ['warm-up', 'measured'])
      console.log(`Mixed load, ${name}:`, JSON.stringify(await mixedLoad(server, paths, LANGUAGES, QUICK ? 2 : 60)));
    const logged = server.output().slice(before);
    console.log(`The server logged ${logged.length} bytes meanwhile.`, logged.slice(0, 2000));
  } finally {
    await server.stop();
  }
}

/** Kills one build in the content step and the next in Next's, then checks what a third one makes. */
async function survivesKills({ dir, seconds, contentSeconds }: Built): Promise<boolean> {
  const version = (): string => readFileSync(path.join(dir, '.negotiate/build/current'), 'utf8');
  const clean = version();
  for (const folder of ['.negotiate', '.next']) rmSync(path.join(dir, folder), { recursive: true });
  await timedBuild(dir, contentSeconds / 2);
  await timedBuild(dir, seconds / 2);
  await timedBuild(dir);
  const checked = await attempt(process.execPath, ['dist/cli/main.js', 'check'], { cwd: dir });
  if (checked.code !== 0) console.error(checked.output.slice(-2000));
  return version() === clean && checked.code === 0;
}

const count = Number(parseArgs({ options: { files: { type: 'string', default: '10000' } } }).values.files);
const removeScratch = makeScratch();
try {
  console.log(`${describeMachine()}\n`);
  const small = await build(SMALL);
  const [tenth, large] = QUICK ? [small, small] : [await build(count / 10), await build(count)];
  const rows = [tenth, large].map((site) => [
    site.files.length,
    ...[site.seconds, site.contentSeconds, site.htmlSeconds, site.memory].map(Math.round),
  ]);
  console.log(table(['Files', 'build, s', 'content step, s', 'postbuild, s', 'peak memory, MB'], rows));
  const whole = (site: Built): number => site.seconds + site.htmlSeconds;
  console.log(`\nTen times the files take ${(whole(large) / whole(tenth)).toFixed(1)} times as long.\n`);
  console.log(`${describeSchedule(SCHEDULE)}\n\n${await compareRates([small, large])}\n`);
  await loadWithMix(large);

  appendFileSync(large.files[3]!, '\nOne more sentence.\n');
  const { seconds: edit } = await timedContentStep(large.dir, 'generated');
  console.log(
    `After one edit the content step takes ${edit.toFixed(1)} s, ${((100 * edit) / large.contentSeconds).toFixed(1)}% of its cold time.`,
  );
  if (!QUICK) console.log(`Two killed builds are mended by the next: ${await survivesKills(tenth)}.`);
} finally {
  removeScratch();
}
