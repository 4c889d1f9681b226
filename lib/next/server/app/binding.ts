import { readWithin, RequestError, type RawResponse, type RequestOptions } from '../../../system/client.js';
import { messageOf } from '../../../system/errors.js';

/** A way to call this deployment that the host provides, and that does not cross the network. */
export type Binding = (url: string, init: RequestInit) => Promise<Response>;

interface WorkerContext {
  env?: { WORKER_SELF_REFERENCE?: { fetch(url: string, init: object): Promise<Response> } };
  cf?: object;
}

/** Where OpenNext for Cloudflare keeps the context of the request that is being answered. */
const WORKER_CONTEXT = Symbol.for('__cloudflare-context__');

/** The service binding by which a Worker calls itself. `cf`, which holds the reader's location, is passed on. */
export function workerBinding(): Binding | undefined {
  const { env, cf } = (globalThis as { [WORKER_CONTEXT]?: WorkerContext })[WORKER_CONTEXT] ?? {};
  const self = env?.WORKER_SELF_REFERENCE;
  return self && ((url, init) => self.fetch(url, { ...init, cf }));
}

/** As `request`, through a binding. */
export async function requestBy(
  binding: Binding,
  url: string,
  { method = 'GET', headers, timeoutMs, maxBytes }: RequestOptions & { timeoutMs: number; maxBytes: number },
): Promise<RawResponse> {
  try {
    const response = await binding(url, {
      method,
      headers,
      redirect: 'manual',
      signal: AbortSignal.timeout(timeoutMs),
    });
    const body = await readWithin((response.body ?? []) as AsyncIterable<Uint8Array>, maxBytes);
    const cookies = response.headers.getSetCookie();
    return { status: response.status, headers: Object.fromEntries(response.headers), cookies, body };
  } catch (error) {
    throw new RequestError(`${method} ${url}: ${messageOf(error)}`, { cause: error });
  }
}
