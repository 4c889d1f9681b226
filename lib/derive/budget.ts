import { getHeapStatistics } from 'node:v8';
import { FetchHtmlError } from './answer.js';

/** A page's trees take up to this many times the bytes of its HTML. */
const WEIGHT = 50;

export interface Limits {
  /** The memory that all running conversions may take. */
  bytes: number;
  /** The HTML that may wait for its turn, and how long. */
  waitingBytes: number;
  waitMs: number;
}

interface Load {
  used: number;
  waitingBytes: number;
  waiting: Set<() => void>;
}

const noLoad = (): Load => ({ used: 0, waitingBytes: 0, waiting: new Set() });

const MB = 2 ** 20;

/** The server has no room for this conversion now. That says nothing of the page. */
export class BusyError extends FetchHtmlError {
  constructor() {
    super(503, 'Too many pages are being converted. Try again shortly.');
  }
}

/** Admits conversions by the size of their HTML, so that together they stay within the process's memory. */
export class ConversionBudget {
  constructor(
    private readonly limits: Limits = {
      bytes: Math.min(getHeapStatistics().heap_size_limit / 4, 256 * MB),
      waitingBytes: 64 * MB,
      waitMs: 5000,
    },
    private readonly load: Load = noLoad(),
  ) {}

  /** Runs `convert` once there is room. Throws `BusyError` if none comes soon, and the signal's reason if it aborts. */
  async run<Result>(
    htmlBytes: number,
    signal: AbortSignal | undefined,
    convert: () => Promise<Result>,
  ): Promise<Result> {
    // The largest page runs with no other of its size, and leaves room for small ones.
    const weight = Math.min(htmlBytes * WEIGHT, Math.floor(this.limits.bytes * 0.9));
    signal?.throwIfAborted();
    if (!this.take(weight)) await this.wait(htmlBytes, weight, signal);
    try {
      return await convert();
    } finally {
      this.load.used -= weight;
      for (const admit of this.load.waiting) admit();
    }
  }

  private take(weight: number): boolean {
    if (this.load.used + weight > this.limits.bytes) return false;
    this.load.used += weight;
    return true;
  }

  private wait(htmlBytes: number, weight: number, signal: AbortSignal | undefined): Promise<void> {
    if (this.load.waitingBytes + htmlBytes > this.limits.waitingBytes) throw new BusyError();
    this.load.waitingBytes += htmlBytes;
    return new Promise((resolve, reject) => {
      const leave = (error?: unknown): void => {
        clearTimeout(timer);
        signal?.removeEventListener('abort', abort);
        this.load.waiting.delete(admit);
        this.load.waitingBytes -= htmlBytes;
        if (error) reject(error);
        else resolve();
      };
      const admit = (): unknown => this.take(weight) && leave();
      const abort = (): void => leave(signal!.reason);
      const timer = setTimeout(() => leave(new BusyError()), this.limits.waitMs);
      signal?.addEventListener('abort', abort);
      this.load.waiting.add(admit);
    });
  }
}

/**
 * Next bundles the hook, the handler and the pages separately. They have one heap, and so one load. Each has its own
 * `BusyError`, so the budget itself is not shared.
 */
export const budget = new ConversionBudget(
  undefined,
  ((globalThis as Record<symbol, Load>)[Symbol.for('next-negotiate.load')] ??= noLoad()),
);
