import { randomUUID } from 'node:crypto';
import type { AppAnswer } from '../../../derive/answer.js';
import { onNetlify, onVercel } from '../../../next-internals/quirks.js';
import type { Address } from './address.js';

// Next marks a static page as fit for shared caches even if middleware guards or rewrites it. A cache before the
// middleware would keep the page that we fetched for one reader, and give it to all. So our request gets a URL of its own.

/** Vercel's and Netlify's caches are behind the middleware. */
export function mayPassCache({ direct }: Address): boolean {
  return !direct && !onVercel() && !onNetlify();
}

/**
 * Fetches `href` under a URL that no one else can guess. The parameter is `_rsc`, since Next requires caches to key on
 * that, and hides it from middleware and pages.
 */
export async function fetchUncached(href: string, send: (href: string) => Promise<AppAnswer>): Promise<AppAnswer> {
  const parameter = `_rsc=${randomUUID()}`;
  const answer = await send(href + (href.includes('?') ? '&' : '?') + parameter);
  // A redirect may keep the query.
  const location = answer.headers.location?.replace(new RegExp(`${parameter}&|[?&]${parameter}(?!&)`), '');
  return location ? { ...answer, headers: { ...answer.headers, location } } : answer;
}
