import { LRUCache } from 'lru-cache';

/** A client chooses the pathnames, so their total length is bounded. */
const LIMITS = { max: 10_000, maxSize: 2 ** 21 };

/**
 * Keeps the results of `compute` for the pathnames that were requested last. The hook sees every request, and reading
 * a pathname anew each time would cost a public file a tenth of its rate.
 */
export function byPathname<Result extends NonNullable<unknown>>(
  compute: (pathname: string) => Result,
): (pathname: string) => Result {
  const results = new LRUCache<string, Result>(LIMITS);
  return (pathname) => {
    const known = results.get(pathname);
    if (known !== undefined) return known;
    // A slice of the URL would keep its query in memory too.
    const copy = structuredClone(pathname);
    const result = compute(copy);
    results.set(copy, result, { size: copy.length + 1 });
    return result;
  };
}
