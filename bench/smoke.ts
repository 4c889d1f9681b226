// One quick run of each benchmark, so that none rots: npm run bench:smoke
// With E2E_SCRATCH set to the folder of an e2e run, it reuses the apps and build caches there.
import pMap from 'p-map';
import { attempt } from '../e2e/support/process';
import makeScratch from '../e2e/support/scratch';

/** The slowest first. Two run at a time. */
const NAMES = ['compare/main', 'scale', 'indexes', 'convert', 'content', 'soak', 'search'];

async function runQuickly(name: string): Promise<void> {
  const start = performance.now();
  const { code, output } = await attempt('npx', ['jiti', `bench/${name}.ts`], { env: { BENCH_QUICK: '1' } });
  console.log(`${code === 0 ? 'ok' : 'FAILED'} bench/${name}.ts, ${Math.round((performance.now() - start) / 1000)} s`);
  if (code === 0) return;
  console.error(output);
  process.exitCode = 1;
}

const removeScratch = makeScratch();
await pMap(NAMES, runQuickly, { concurrency: 2 }).finally(removeScratch);
