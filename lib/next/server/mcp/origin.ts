import { canonicalOrigin } from '../../../http/urls.js';
import type { StoreIndex } from '../../../store/types.js';

/** Their servers are reported to send these. No CORS is granted, so their pages can read no answer. */
const CONNECTORS = ['https://claude.ai', 'https://chatgpt.com'];
const LOOPBACK = /^https?:\/\/(localhost|127\.0\.0\.1|\[::1\])(:\d+)?$/;

/**
 * Whether a request with this `Origin` may call the endpoint. It is never compared with `Host`,
 * because a page that has rebound its own name to this server controls both.
 */
export function isAllowedOrigin({ site, settings }: StoreIndex, origin: string | null): boolean {
  const named = [site.origin, canonicalOrigin(site), ...CONNECTORS, ...(settings.mcpOrigins ?? [])];
  if (origin === null || named.includes(origin)) return true;
  return LOOPBACK.test(origin) && (LOOPBACK.test(site.origin) || process.env.NODE_ENV === 'development');
}
