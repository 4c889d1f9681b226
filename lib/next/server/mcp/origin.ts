import type { Site } from '../../../http/site.js';
import { canonicalOrigin } from '../../../http/urls.js';

const LOOPBACK = /^https?:\/\/(localhost|127\.0\.0\.1|\[::1\])(:\d+)?$/;

/**
 * Whether a request with this `Origin` may call the endpoint. Only browsers send the header. It is never compared with
 * `Host`, because a page that has rebound its own name to this server controls both.
 */
export function isAllowedOrigin(site: Site, origin: string | null): boolean {
  if (origin === null || origin === site.origin || origin === canonicalOrigin(site)) return true;
  return LOOPBACK.test(origin) && (LOOPBACK.test(site.origin) || process.env.NODE_ENV === 'development');
}
