import { LRUCache } from 'lru-cache';
import type { FetchHtml } from '../../../derive/answer.js';
import { Backoff } from '../../../derive/retry.js';

/** The budget for fresh checks, as a token bucket: its size in requests, and its refill rate. */
const BURST = { requests: 60, perSecond: 1 };

/** Once the budget is spent, results are reused long enough to keep the app's load at this many requests a second. */
const STEADY_PER_SECOND = 5;

/** No result is older than this, which is the default `max-age` of an index. */
export const MAX_AGE_MS = 300_000;

/** The longest `Retry-After` that is waited out. */
const MAX_PAUSE_MS = 15_000;

interface Check {
  /** The last result, and when the app gave it. */
  last?: { value: unknown; at: number };
  pending?: Promise<unknown>;
}

export interface CheckOptions {
  /** How many checks share the steady rate. */
  among: number;
  /** Whether to wait while the app limits our requests. */
  waits: boolean;
}

/**
 * Caches and rate-limits the anonymous requests that we send the app for indexes, search results and 404 suggestions,
 * so that its load is bounded whatever the traffic.
 */
export class AnonymousChecks {
  readonly backoff = new Backoff();
  private readonly checks = new LRUCache<string, Check>({ maxSize: 50_000, sizeCalculation: () => 1 });
  private budget = { requests: BURST.requests, at: Date.now() };

  /** Wraps `fetchHtml` to wait out a rate limit and to retry after a failure. */
  patiently(fetchHtml: FetchHtml): FetchHtml {
    return this.backoff.retrying(fetchHtml, (ms) => ms <= MAX_PAUSE_MS);
  }

  /** The last result under `key`, of any age. */
  last(key: string): unknown {
    return this.checks.get(key)?.last?.value;
  }

  /** Runs a check, or reuses its cached result. If it fails, a recent result is returned; with none, this throws. */
  async run<Value>(
    key: string,
    fetchHtml: FetchHtml,
    runCheck: (fetchHtml: FetchHtml) => Promise<Value>,
    { among, waits }: CheckOptions,
  ): Promise<Value> {
    const check = this.checks.get(key) ?? {};
    this.checks.set(key, check);
    const isYoungerThan = (ms: number): boolean => check.last !== undefined && Date.now() - check.last.at < ms;
    if (isYoungerThan(this.reuseMs(among))) return check.last!.value as Value;

    const counted: FetchHtml = (href, options) => {
      this.budget.requests = Math.max(0, this.budget.requests - 1);
      return fetchHtml(href, options);
    };
    const start = async (): Promise<Value> => {
      const value = await runCheck(waits ? this.patiently(counted) : this.backoff.retrying(counted, () => false));
      check.last = { value, at: Date.now() };
      return value;
    };
    try {
      // Do not share a pending check here, because it may be waiting out a rate limit.
      if (!waits && this.backoff.remainingMs > 0) return await start();
      return (await (check.pending ??= start().finally(() => delete check.pending))) as Value;
    } catch (error) {
      if (isYoungerThan(MAX_AGE_MS)) return check.last!.value as Value;
      throw error;
    }
  }

  private reuseMs(among: number): number {
    const now = Date.now();
    // Under a rate limit, asking again for the first pages would keep the last ones from ever being reached.
    if (now - this.backoff.limitedAt < MAX_AGE_MS) return MAX_AGE_MS;
    const earned = (Math.max(0, now - this.budget.at) / 1000) * BURST.perSecond;
    this.budget = { requests: Math.min(BURST.requests, this.budget.requests + earned), at: now };
    return this.budget.requests >= 1 ? 0 : Math.min(MAX_AGE_MS, (among / STEADY_PER_SECOND) * 1000);
  }
}
