// Admits conversions by the size of their HTML, so that together they stay within the process's memory.
import { getHeapStatistics } from 'node:v8';
import { FetchHtmlError } from './answer.js';

/** A page's trees take up to this many times the bytes of its HTML. */
const WEIGHT = 50;
/** The memory that all running conversions may take. */
const MAX_BYTES = Math.min(getHeapStatistics().heap_size_limit / 4, 256 * 2 ** 20);
/** The HTML that may wait for its turn, and how long. */
const MAX_WAITING = { bytes: 64 * 2 ** 20, ms: 5000 };

/** Next bundles the hook, the handler and the pages separately. They have one heap, and so one load. */
const shared = globalThis as Record<symbol, { used: number; waiting: number; queue: Set<() => void> }>;
const load = (shared[Symbol.for('next-negotiate.budget')] ??= { used: 0, waiting: 0, queue: new Set() });

/** The server has no room for this conversion now. That says nothing of the page. */
export class BusyError extends FetchHtmlError {
  constructor() {
    super(503, 'Too many pages are being converted. Try again shortly.');
  }
}

function take(weight: number): boolean {
  const fits = load.used + weight <= MAX_BYTES;
  if (fits) load.used += weight;
  return fits;
}

/** Waits in the queue until it can take `weight`. */
function turnOf(weight: number, signal?: AbortSignal): Promise<void> {
  return new Promise((resolve, reject) => {
    const leave = (error?: unknown): void => {
      clearTimeout(timer);
      signal?.removeEventListener('abort', abort);
      load.queue.delete(admit);
      (error ? reject : resolve)(error as never);
    };
    const admit = (): unknown => take(weight) && leave();
    const abort = (): void => leave(signal!.reason);
    const timer = setTimeout(() => leave(new BusyError()), MAX_WAITING.ms);
    signal?.addEventListener('abort', abort);
    load.queue.add(admit);
  });
}

/** Runs `convert` once there is room. Throws `BusyError` if none comes soon, and the signal's reason if it aborts. */
export async function withinBudget<T>(htmlBytes: number, convert: () => Promise<T>, signal?: AbortSignal): Promise<T> {
  // The largest page runs with no other of its size, and leaves room for small ones.
  const weight = Math.min(htmlBytes * WEIGHT, Math.floor(MAX_BYTES * 0.9));
  signal?.throwIfAborted();
  if (!take(weight)) {
    if (load.waiting + htmlBytes > MAX_WAITING.bytes) throw new BusyError();
    load.waiting += htmlBytes;
    await turnOf(weight, signal).finally(() => (load.waiting -= htmlBytes));
  }
  return convert().finally(() => {
    load.used -= weight;
    for (const admit of load.queue) admit();
  });
}
