import { LRUCache } from 'lru-cache';
import type { FetchHtml } from '../../../derive/answer.js';
import { Backoff } from '../../../derive/retry.js';

/** While traffic is low every check is made anew: this many requests at once, and one more each second. */
const BURST = { requests: 60, perSecond: 1 };

/** Past that, a result is reused for so long that all pages together cost the app this many requests a second. */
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
 * The requests that we send the app as an anonymous visitor, for indexes, search results and the pages that a 404
 * suggests. However many readers ask for those, the app sees a bounded rate.
 */
export class AnonymousChecks {
  readonly backoff = new Backoff();
  private readonly checks = new LRUCache<string, Check>({ maxSize: 50_000, sizeCalculation: () => 1 });
  private budget = { requests: BURST.requests, at: Date.now() };

  /** `fetchHtml`, but it waits out a rate limit and asks again after a failure. */
  patiently(fetchHtml: FetchHtml): FetchHtml {
    return this.backoff.retrying(fetchHtml, (ms) => ms <= MAX_PAUSE_MS);
  }

  /** The last result under `key`, of any age. */
  last(key: string): unknown {
    return this.checks.get(key)?.last?.value;
  }

  /** The result of `ask`, new or reused. If the app gives no verdict, a recent result stands in, or else this throws. */
  async run<Value>(
    key: string,
    fetchHtml: FetchHtml,
    ask: (fetchHtml: FetchHtml) => Promise<Value>,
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
      const value = await ask(waits ? this.patiently(counted) : this.backoff.retrying(counted, () => false));
      check.last = { value, at: Date.now() };
      return value;
    };
    try {
      // A check that is under way may be waiting out a pause.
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
