import type { FetchHtml } from '../../../derive/answer.js';
import { indexesOf, type Listing } from '../../../derive/listed.js';
import { NoVerdictError } from '../../../derive/retry.js';
import { tenantOf, withTenantOrigin } from '../../../derive/tenant.js';
import type { Store } from '../../../store/read.js';
import type { StoredFile } from '../../../store/types.js';
import { messageOf } from '../../../system/errors.js';
import { hashOf, hashOfValue } from '../../../system/hash.js';
import { MAX_AGE_MS } from './anonymous-checks.js';
import { publicPageListOf } from './public-pages.js';

export interface Indexes {
  /** By path. Those with no `bytes` are in the store. */
  files: Record<string, StoredFile & { bytes?: Buffer }>;
  /** Whether pages are missing because the app fails to render them. The indexes then say so. */
  isPartial?: boolean;
}

/** The indexes cannot be made yet, because some page gave no answer that shows whether it is public. */
interface Unavailable {
  retryAfterMs: number;
}

/**
 * The time budget for regenerating the indexes on each request, as a token bucket: its size, and how many milliseconds
 * earn one back. While it is overdrawn, the last indexes are reused. It is below `MAX_WAIT_MS`, so that a request that
 * got a 503 finds them when it comes back.
 */
const BUDGET = { ms: 15_000, earnedIn: 20 };

/** How long a request waits for the indexes before it gets a 503. Generation continues afterwards. */
const MAX_WAIT_MS = 25_000;

/** The indexes of the pages that an anonymous visitor gets now. */
class CurrentIndexes {
  private current?: { until: number; indexes: Promise<Indexes | Unavailable> };
  private last?: { signature: string; indexes: Indexes };
  private budget = { ms: BUDGET.ms, at: Date.now() };

  constructor(private readonly store: Store) {}

  async get(fetchHtml: FetchHtml): Promise<Indexes | Unavailable> {
    const pageList = publicPageListOf(this.store);
    if (pageList.isFinal) return { files: this.store.prerenderRecord!.files };
    if (!this.current || Date.now() >= this.current.until) this.start(fetchHtml);
    let timer: NodeJS.Timeout | undefined;
    const late = new Promise<Unavailable>((resolve) => {
      timer = setTimeout(() => resolve(this.unavailable()), MAX_WAIT_MS);
    });
    return Promise.race([this.current!.indexes, late]).finally(() => clearTimeout(timer));
  }

  private unavailable(askedMs: number = 0): Unavailable {
    return { retryAfterMs: Math.max(askedMs, publicPageListOf(this.store).checks.backoff.remainingMs) };
  }

  private start(fetchHtml: FetchHtml): void {
    const started = Date.now();
    const current = (this.current = { until: Infinity, indexes: this.make(fetchHtml) });
    current.indexes.then(
      (made) => (current.until = 'files' in made ? this.spendSince(started) : 0),
      () => (current.until = 0),
    );
  }

  /** Takes the time since `started` from the budget, and returns the time until which the budget is overdrawn. */
  private spendSince(started: number): number {
    const now = Date.now();
    const before = Math.min(BUDGET.ms, this.budget.ms + Math.max(0, started - this.budget.at) / BUDGET.earnedIn);
    this.budget = { ms: Math.max(before - (now - started), -MAX_AGE_MS / BUDGET.earnedIn), at: now };
    return now - this.budget.ms * BUDGET.earnedIn;
  }

  private async make(fetchHtml: FetchHtml): Promise<Indexes | Unavailable> {
    const { unanswered, ...listing } = await publicPageListOf(this.store).list(fetchHtml);
    if (unanswered) {
      const { name, error } = unanswered;
      console.warn(`next-negotiate: the indexes answer 503 until ${name} can be read: ${messageOf(error)}`);
      return this.unavailable(error instanceof NoVerdictError ? error.retryAfterMs : 0);
    }
    // The app has no such tenant.
    if (tenantOf(this.store) && listing.pages.length === 0) return { files: {} };
    const facts = listing.pages.map(async ({ page, route, variants, headers }) => [
      page,
      route,
      variants.hints,
      (await variants.body('markdown')).hash,
      headers?.['x-robots-tag'],
    ]);
    const signature = hashOfValue([listing.home, listing.failed, await Promise.all(facts)]);
    if (this.last?.signature !== signature) this.last = { signature, indexes: await this.write(listing) };
    return this.last.indexes;
  }

  private async write(listing: Listing): Promise<Indexes> {
    const { index, prerenderRecord } = this.store;
    const files = (await indexesOf(this.store, listing)).map(({ path, text, ...headers }) => {
      const bytes = Buffer.from(withTenantOrigin(this.store, text));
      const hash = hashOf(bytes);
      const stored = [prerenderRecord?.files[path], index.files[path]].find((file) => file?.hash === hash);
      return [path, stored ?? { hash, bytes, compressed: true, ...headers }];
    });
    return { files: Object.fromEntries(files), isPartial: Boolean(listing.failed) };
  }
}

const made = new WeakMap<Store, CurrentIndexes>();

/** The indexes as of now. `fetchHtml` must send anonymous requests. */
export function currentIndexes(store: Store, fetchHtml: FetchHtml): Promise<Indexes | Unavailable> {
  if (!made.has(store)) made.set(store, new CurrentIndexes(store));
  return made.get(store)!.get(fetchHtml);
}
