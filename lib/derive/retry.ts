import { setTimeout as sleep } from 'node:timers/promises';
import type { AppAnswer, FetchHtml } from './answer.js';

/** How many times a request is tried after a 429 (`limited`) or a 5xx (`failed`). */
const ATTEMPTS = { limited: 6, failed: 2 };
const FIRST_DELAY_MS = { limited: 1000, failed: 100 };

/** The key of a pause that holds for every URL. */
const ALL = '';

/** The app answered 429 or 5xx, which does not say whether a page is public. */
export class NoVerdictError extends Error {
  constructor(
    readonly status: number,
    /** How long to wait before the next request. */
    readonly retryAfterMs: number = 0,
  ) {
    super(`the app answers ${status}`);
  }
}

export function isVerdict(status: number): boolean {
  return status !== 429 && status < 500;
}

/** RFC 9110 §10.2.3: a number of seconds, or a date. */
function retryAfterMs({ headers }: AppAnswer): number | undefined {
  const value = headers['retry-after']?.trim() ?? '';
  const delay = /^\d+(\.\d+)?$/.test(value) ? Number(value) * 1000 : Date.parse(value) - Date.now();
  return Number.isFinite(delay) ? delay : undefined;
}

/** Tracks how long to wait before retrying. A 429 pauses all requests, and a 5xx only those for the same URL. */
export class Backoff {
  /** When the app last answered 429. */
  limitedAt = -Infinity;
  private readonly pauses = new Map<string, { until: number; status: number }>();

  /** How long every request has yet to wait. */
  get remainingMs(): number {
    return Math.max(0, (this.pauses.get(ALL)?.until ?? 0) - Date.now());
  }

  /**
   * Wraps `fetchHtml` to retry after a 429 or 5xx. It throws `NoVerdictError` when the attempts run out or `mayWait`
   * refuses a pause.
   */
  retrying(fetchHtml: FetchHtml, mayWait: (ms: number) => boolean): FetchHtml {
    return async (href, options) => {
      for (let attempt = 1; ; attempt++) {
        await this.wait(href, mayWait);
        const answer = await fetchHtml(href, options);
        const { status } = answer;
        if (isVerdict(status)) return answer;
        const kind = status === 429 ? 'limited' : 'failed';
        const first = FIRST_DELAY_MS[kind];
        const delay = Math.max(first, retryAfterMs(answer) ?? first * 2 ** (attempt - 1));
        this.pause(kind === 'limited' ? ALL : href, status, delay);
        if (attempt >= ATTEMPTS[kind]) throw new NoVerdictError(status, delay);
      }
    };
  }

  private pause(key: string, status: number, delay: number): void {
    if (key === ALL) this.limitedAt = Date.now();
    this.pauses.set(key, { until: Math.max(Date.now() + delay, this.pauses.get(key)?.until ?? 0), status });
  }

  private async wait(href: string, mayWait: (ms: number) => boolean): Promise<void> {
    for (const key of [href, ALL]) {
      // Another request may lengthen the pause meanwhile.
      for (let pause; (pause = this.pauses.get(key));) {
        const left = pause.until - Date.now();
        if (left <= 0) this.pauses.delete(key);
        else if (mayWait(left)) await sleep(left);
        else throw new NoVerdictError(pause.status, left);
      }
    }
  }
}
