import type { Socket } from 'node:net';
import type { TLSSocket } from 'node:tls';
import { onVercel, ownOrigin } from '../../../routing/quirks.js';

/** Where the app is asked for its pages. No header of a request has a say in it. */
export interface Address {
  origin: string;
  /** It is this very server, which is told the `Host` that the reader named. */
  local: boolean;
  /** It may be another deployment of the site, so it gets the credentials only of a reader who named it. */
  mayBeOtherDeployment?: boolean;
  headers?: Record<string, string>;
}

export const BYPASS_HEADER = 'x-vercel-protection-bypass';

/** A deployment's own URL is protected by default, even in production, where the project's domain is not. */
function vercelAddress({ env }: NodeJS.Process): Address | undefined {
  const secret = env.VERCEL_AUTOMATION_BYPASS_SECRET;
  const host = (!secret && env.VERCEL_ENV === 'production' && env.VERCEL_PROJECT_PRODUCTION_URL) || env.VERCEL_URL;
  return host
    ? { origin: `https://${host}`, local: false, ...(secret && { headers: { [BYPASS_HEADER]: secret } }) }
    : undefined;
}

/** For a custom server, which Next knows no address of. */
function socketOrigin(socket: Socket | undefined): string | undefined {
  const { localAddress: host, localPort: port, encrypted } = (socket ?? {}) as Partial<TLSSocket>;
  if (!host || !port) return undefined;
  return `${encrypted ? 'https' : 'http'}://${host.includes(':') ? `[${host.replace(/%.*/, '')}]` : host}:${port}`;
}

/** `socket` is the one that the request came in on. `undefined` if there is no telling. */
export function appAddress(siteOrigin: string, socket?: Socket): Address | undefined {
  const given = process.env.NEGOTIATE_APP_URL;
  if (given) {
    const { origin, hostname } = new URL(given);
    return { origin, local: /^(localhost|127\.[\d.]+|\[::1\])$/.test(hostname) };
  }
  if (onVercel()) return vercelAddress(process);
  const origin = ownOrigin() ?? socketOrigin(socket);
  if (origin) return { origin, local: true };
  return new URL(siteOrigin).hostname === 'localhost'
    ? undefined
    : { origin: siteOrigin, local: false, mayBeOtherDeployment: true };
}
