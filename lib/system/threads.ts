import { createRequire } from 'node:module';
import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';
import { parentPort, Worker, workerData } from 'node:worker_threads';

// Worker threads work through a list from its end, while the main thread does the same work from its start. The main
// thread uses the results that have arrived and never waits for one, so a thread that is slow or fails does no harm.

/** Each thread holds its own copy of the library, and a container may have fewer cores than Node reports. */
const MAX_THREADS = 3;

export interface ThreadWork<Setup, Item, Result> {
  /** The module that calls `serveThread`. Its extension is `.js`, as in an import. */
  module: URL;
  /** These two, and the results, are copied as by `structuredClone`. */
  setup: Setup;
  items: Item[];
  /** How many items it takes to make up for starting a thread. */
  itemsPerThread: number;
  onResult(result: Result, item: Item): void;
}

interface ThreadData<Setup, Item> {
  setup: Setup;
  items: Item[];
  /** The index of the last item that no thread has taken, and that of the last which the main thread has reached. */
  cursors: Int32Array;
}

const [UNTAKEN, REACHED] = [0, 1];

function startWorker(module: URL, data: ThreadData<unknown, unknown>): Worker {
  // The stack is as large as the main thread's, so that the same input is too deeply nested for both.
  const options = { workerData: data, execArgv: [], resourceLimits: { stackSizeMb: 1 } };
  if (!import.meta.url.endsWith('.ts')) return new Worker(module, options);
  // Tests and benchmarks run the library's TypeScript source.
  const [jiti, file] = [createRequire(import.meta.url).resolve('jiti'), fileURLToPath(module).replace(/js$/, 'ts')];
  const source = JSON.stringify(file);
  return new Worker(`require(${JSON.stringify(jiti)}).createJiti(${source}).import(${source})`, {
    ...options,
    eval: true,
  });
}

/** Runs `main` while the other cores do `work`. `main` calls `reach` as it gets to each item, where the threads stop. */
export async function withThreads<Setup, Item, Result, Outcome>(
  { module, setup, items, itemsPerThread, onResult }: ThreadWork<Setup, Item, Result>,
  main: (reach: (item: Item) => void) => Promise<Outcome>,
): Promise<Outcome> {
  const count = Math.min(MAX_THREADS, availableParallelism() - 1, Math.floor(items.length / itemsPerThread));
  if (count < 1) return main(() => {});
  const cursors = new Int32Array(new SharedArrayBuffer(8));
  cursors.set([items.length - 1, -1]);
  const workers: Worker[] = [];
  try {
    while (workers.length < count) {
      const worker = startWorker(module, { setup, items, cursors });
      worker.on('message', ([at, result]: [number, Result]) => onResult(result, items[at]!)).on('error', () => {});
      workers.push(worker);
    }
  } catch {
    // The data cannot be copied, or this process may not start threads.
  }
  const places = new Map(items.map((item, at) => [item, at]));
  try {
    return await main((item) => void Atomics.store(cursors, REACHED, places.get(item) ?? cursors[REACHED]!));
  } finally {
    await Promise.all(workers.map((worker) => worker.terminate()));
  }
}

/** The body of a worker thread. An item that throws, or gives `undefined`, is left to the main thread. */
export async function serveThread<Setup, Item, Result>(
  start: (setup: Setup) => Promise<(item: Item) => Promise<Result | undefined>>,
): Promise<void> {
  const { setup, items, cursors } = workerData as ThreadData<Setup, Item>;
  const work = await start(setup);
  for (let at; (at = Atomics.sub(cursors, UNTAKEN, 1)) > Atomics.load(cursors, REACHED);) {
    const result = await work(items[at]!).catch(() => undefined);
    if (result !== undefined) parentPort!.postMessage([at, result]);
  }
}
