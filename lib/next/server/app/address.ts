import type { Socket } from 'node:net';
import type { TLSSocket } from 'node:tls';
import { onOpenNext, onVercel, ownOrigin, vercelDeployment } from '../../../next-internals/quirks.js';
import { readWithin, type RawResponse, type RequestOptions } from '../../../system/client.js';

/** A way to call this deployment that the host provides, and that does not cross the network. */
type Binding = (url: string, options: RequestOptions & { timeoutMs: number; maxBytes: number }) => Promise<RawResponse>;

/** The address from which we fetch the app's HTML. It never depends on a request header. */
export interface Address {
  origin: string;
  /** Whether it is this same server, in which case the reader's `Host` header is passed on. */
  local: boolean;
  /** Whether the request arrives with the headers that it was sent with, because no platform is in between. */
  direct?: boolean;
  binding?: Binding;
  /** Whether it may be another deployment of the site. It is then used only for a reader who requested that host. */
  mayBeOtherDeployment?: boolean;
  headers?: Record<string, string>;
}

export const BYPASS_HEADER = 'x-vercel-protection-bypass';

/**
 * The app's address on Vercel. A deployment's own URL is protected by default, so production uses the project's domain
 * unless there is a bypass secret.
 */
function vercelAddress(): Address | undefined {
  const { id, stage, secret, productionHost, host: ownHost } = vercelDeployment();
  const host = (!secret && stage === 'production' && productionHost) || ownHost;
  // During a rolling release the project's domain leads to either build, so the deployment is named.
  const headers = { ...(secret && { [BYPASS_HEADER]: secret }), ...(id && { 'x-deployment-id': id }) };
  return host ? { origin: `https://${host}`, local: false, headers: secret || id ? headers : undefined } : undefined;
}

/** Where OpenNext for Cloudflare keeps the context of the request that is being answered. */
const WORKER_CONTEXT = Symbol.for('__cloudflare-context__');
/** Next bundles the hook and the route handler separately, and gives only the hook a socket. */
const SERVER = Symbol.for('next-negotiate.server');

const shared = globalThis as {
  [WORKER_CONTEXT]?: { env?: { WORKER_SELF_REFERENCE?: { fetch: typeof fetch } }; cf?: object };
  [SERVER]?: string;
};

/** The service binding by which a Worker calls itself. `cf`, which holds the reader's location, is passed on. */
function workerBinding(): Binding | undefined {
  const { env, cf } = shared[WORKER_CONTEXT] ?? {};
  const self = env?.WORKER_SELF_REFERENCE;
  if (!self) return undefined;
  return async (url, { method = 'GET', headers, timeoutMs, maxBytes }) => {
    const init = { method, headers, redirect: 'manual', signal: AbortSignal.timeout(timeoutMs), cf } as const;
    const response = await self.fetch(url, init);
    const body = await readWithin((response.body ?? []) as AsyncIterable<Uint8Array>, maxBytes);
    const cookies = response.headers.getSetCookie();
    return { status: response.status, headers: Object.fromEntries(response.headers), cookies, body };
  };
}

/** The address that the socket listens on. This is for a custom server, whose address Next does not know. */
function socketOrigin(socket: Socket | undefined): string | undefined {
  const { localAddress: host, localPort: port, encrypted } = (socket ?? {}) as Partial<TLSSocket>;
  if (!host || !port) return undefined;
  return `${encrypted ? 'https' : 'http'}://${host.includes(':') ? `[${host.replace(/%.*/, '')}]` : host}:${port}`;
}

/** Remembers the address of the server that Next has just routed a request on. */
export function noteServer(socket: Socket): void {
  shared[SERVER] ??= socketOrigin(socket);
}

/** Finds the app's address, or `undefined` if it is unknown. `socket` is the one that the request came in on. */
export function appAddress(siteOrigin: string, socket?: Socket): Address | undefined {
  const given = process.env.NEGOTIATE_APP_URL;
  if (given) {
    const { origin, hostname } = new URL(given);
    return { origin, local: /^(localhost|127\.[\d.]+|\[::1\])$/.test(hostname) };
  }
  if (onVercel()) return vercelAddress();
  const origin = ownOrigin() ?? (onOpenNext() ? undefined : (socketOrigin(socket) ?? shared[SERVER]));
  if (origin) return { origin, local: true, direct: true };
  const binding = workerBinding();
  if (binding) return { origin: siteOrigin, local: true, direct: true, binding };
  // The config wrapper inlines this value, for a host that sets the deployment's URL only during the build.
  const deployment = process.env.NEGOTIATE_DEPLOYMENT_URL;
  if (deployment) return { origin: new URL(deployment).origin, local: false };
  if (new URL(siteOrigin).hostname === 'localhost') return undefined;
  return { origin: siteOrigin, local: false, mayBeOtherDeployment: true };
}
