import type { IncomingHttpHeaders, IncomingMessage, ServerResponse } from 'node:http';
import { LRUCache } from 'lru-cache';
import { pathnameOf } from '../../../http/urls.js';
import type { Fingerprint } from '../../../next-internals/output.js';
import { variantOf } from '../../../routing/report.js';
import type { Store } from '../../../store/read.js';
import { DRAFT_COOKIE } from '../../../next-internals/quirks.js';
import type { Replay } from '../hook/observe.js';
import { prepareFastResponse } from '../hook/prepare-response.js';
import type { ResponseWatcher } from '../hook/watch.js';
import { noteReplaced, headerOf } from '../hook/context.js';
import { isCurrent } from '../../../next-internals/is-current.js';
import { FastRouter, type FastRoute } from './route.js';

/**
 * Request headers that rule out the fast path: those of Next's router, of a request with a body, and of our own
 * requests.
 */
const FOR_NEXT =
  /^(rsc$|next-|x-(nextjs|middleware|invoke|prerender|negotiate|matched|now)-|content-length$|transfer-encoding$|upgrade$)/;
const CONDITIONAL = /^(if-|range$)/;

const REPLAYS = { max: 50_000, maxSize: 64 * 1024 * 1024 };
const REPLAY_OVERHEAD = 3000;

/** Whether the response can be cached under `keyOf`. It is `undefined` if the request must go to Next. */
function isRepeatable(headers: IncomingHttpHeaders): boolean | undefined {
  let repeatable = true;
  for (const name in headers) {
    if (FOR_NEXT.test(name)) return undefined;
    if (CONDITIONAL.test(name)) repeatable = false;
  }
  return headers.accept === 'text/x-component' || headers.cookie?.includes(DRAFT_COOKIE) ? undefined : repeatable;
}

function keyOf({ url, headers }: IncomingMessage): string {
  const key = `${url}\n${headers.accept}\n${headers['accept-language']}\n${headers['accept-encoding']}`;
  const dictionary = headers['available-dictionary'];
  return dictionary ? `${key}\n${dictionary}\n${headers['sec-fetch-site']}\n${headers['sec-fetch-mode']}` : key;
}

/** The fast path: answers a request for a public, prerendered variant before Next's router sees it. */
export class FastPath {
  private readonly router: FastRouter;
  private readonly replays = new LRUCache<string, Replay & { fingerprint?: Fingerprint }>(REPLAYS);

  constructor(
    private readonly store: Store,
    private readonly watcher: ResponseWatcher,
  ) {
    this.router = new FastRouter(store, watcher.built.pack, watcher.map);
  }

  /**
   * Answers a GET or HEAD, or returns false without changing anything. If it fails after returning true, it calls
   * `toNext`.
   */
  answer(request: IncomingMessage, response: ServerResponse, toNext: () => void): boolean {
    const repeatable = this.router.pageAt(pathnameOf(request.url)) ? isRepeatable(request.headers) : undefined;
    if (repeatable === undefined) return false;
    // URLs with a query are not cached, since there can be any number of them.
    const key = repeatable && !request.url!.includes('?') ? keyOf(request) : undefined;
    const replay = key === undefined ? undefined : this.replays.get(key);
    if (replay && isCurrent(this.store.dist, replay.fingerprint)) {
      this.watcher.observer.send(response, replay);
      return true;
    }
    const route = this.router.routeOf(request);
    if (!route) return false;
    this.watcher.observer.observe(response);
    const sent = { ...request.headers };
    this.follow(route, response, key).catch((error: unknown) => {
      console.error('next-negotiate: the fast path failed, and leaves this request to Next.', error);
      if (response.headersSent) return void response.destroy();
      for (const name of response.getHeaderNames()) response.removeHeader(name);
      request.headers = sent;
      toNext();
    });
    return true;
  }

  /** Sends the response with the same code that the hook uses for a request that Next has routed. */
  private async follow(
    { plan, fields, fingerprint }: FastRoute,
    response: ServerResponse,
    key?: string,
  ): Promise<void> {
    const replaced = { vary: '', link: '' };
    for (const [name, value] of fields) {
      noteReplaced(replaced, response, name);
      response.setHeader(name, value);
    }
    const replace = prepareFastResponse(this.watcher.createContext(response, plan, replaced));
    // Only indexes and assets are streamed.
    const { status, body } = (await replace('')) as { status: number; body?: Uint8Array };
    // Check again before caching: if the page was revalidated meanwhile, this response may be specific to the
    // requester.
    if (key && body && status === 200 && isCurrent(this.store.dist, fingerprint)) {
      const names = (response as ServerResponse & { getRawHeaderNames(): string[] }).getRawHeaderNames();
      const fields = names.flatMap((name) => [name, String(response.getHeader(name))]);
      const variant = variantOf((name) => headerOf(response, name));
      this.replays.set(key, { fields, body, variant, fingerprint }, { size: body.length + REPLAY_OVERHEAD });
    }
    response.statusCode = status;
    response.end(body);
  }
}
