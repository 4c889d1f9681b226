import { availableParallelism } from 'node:os';
import { Tinypool } from 'tinypool';

/** Each thread holds its own copy of the library, and a container may have fewer cores than Node reports. */
const MAX_THREADS = 4;

export interface ThreadWork<Item, Result> {
  /** Its default export comes from `threadTask`. Its extension is `.js`, as in an import. */
  module: URL;
  /** These two, and the results, are copied as by `structuredClone`. */
  setup: unknown;
  items: Item[];
  /** How many items it takes to make up for starting a thread. */
  itemsPerThread: number;
  onResult(result: Result, item: Item): void;
}

/** Works on `items` on every core, if there are enough of both. An item that gets no result is left to the caller. */
export async function runInThreads<Item, Result>(work: ThreadWork<Item, Result>): Promise<void> {
  const count = Math.min(MAX_THREADS, availableParallelism(), Math.floor(work.items.length / work.itemsPerThread));
  if (count < 2) return;
  // Tests and benchmarks run the library's TypeScript source.
  const isSource = import.meta.url.endsWith('.ts');
  const filename = isSource ? work.module.href.replace(/js$/, 'ts') : work.module.href;
  const pool = new Tinypool({
    minThreads: count,
    maxThreads: count,
    concurrentTasksPerWorker: 2,
    workerData: work.setup,
    execArgv: isSource ? ['--import', 'jiti/register'] : [],
    // The stack is as large as the main thread's, so that the same input is too deeply nested for both.
    resourceLimits: { stackSizeMb: 1 },
  });
  await Promise.allSettled(work.items.map(async (item) => work.onResult(await pool.run(item, { filename }), item)));
  await pool.destroy();
}

/** Makes what a thread runs for each item. `start` runs once in each thread. */
export function threadTask<Setup, Item, Result>(
  start: (setup: Setup) => Promise<(item: Item) => Promise<Result>>,
): (item: Item) => Promise<Result> {
  let starting: ReturnType<typeof start> | undefined;
  return async (item) => (await (starting ??= start(Tinypool.workerData as Setup)))(item);
}
