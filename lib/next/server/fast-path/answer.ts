import type { IncomingHttpHeaders, IncomingMessage, ServerResponse } from 'node:http';
import { LRUCache } from 'lru-cache';
import type { Fingerprint } from '../../../store/next-output.js';
import type { Pack } from '../../../store/pack.js';
import type { Store } from '../../../store/read.js';
import { DRAFT_COOKIE } from '../../../routing/quirks.js';
import type { Payload } from '../hook/intercept.js';
import { prepareFastResponse } from '../hook/prepare-response.js';
import type { ResponseWatcher } from '../hook/watch.js';
import { noteReplaced } from '../hook/context.js';
import { isCurrent } from '../is-current.js';
import { FastRouter, type FastRoute } from './route.js';

/** A whole response, to be sent again. */
interface Replay {
  /** Names and values in turn. */
  fields: string[];
  body: Uint8Array;
  fingerprint: Fingerprint | undefined;
}

/** Those of Next's router, of a request with a body, and of our own requests for HTML. */
const FOR_NEXT =
  /^(rsc$|next-|x-(nextjs|middleware|invoke|prerender|negotiate|matched|now)-|content-length$|transfer-encoding$|upgrade$)/;
const CONDITIONAL = /^(if-|range$)/;

const REPLAYS = { max: 50_000, maxSize: 64 * 1024 * 1024 };
const REPLAY_OVERHEAD = 3000;

/** `undefined` if only Next may answer. Else whether the answer depends on no header but those in `keyOf`. */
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

/** Answers a request for a public, unchanging variant with no help from Next. */
export class FastPath {
  private readonly router: FastRouter;
  private readonly replays = new LRUCache<string, Replay>(REPLAYS);

  constructor(
    private readonly store: Store,
    pack: Pack | undefined,
    private readonly watcher: ResponseWatcher,
  ) {
    this.router = new FastRouter(store, pack, watcher.reachesMiddleware);
  }

  /** False if Next must answer. Nothing has then been changed. `toNext` is called if that turns out only later. */
  answer(request: IncomingMessage, response: ServerResponse, toNext: () => void): boolean {
    const repeatable =
      request.method === 'GET' || request.method === 'HEAD' ? isRepeatable(request.headers) : undefined;
    if (repeatable === undefined) return false;
    // Queries are too many to be worth keeping.
    const key = repeatable && !request.url!.includes('?') ? keyOf(request) : undefined;
    const replay = key === undefined ? undefined : this.replays.get(key);
    if (replay && isCurrent(this.store.dist, replay.fingerprint)) {
      response.writeHead(200, replay.fields).end(replay.body);
      return true;
    }
    const route = this.router.routeOf(request);
    if (!route) return false;
    const sent = { ...request.headers };
    this.follow(route, response, key).catch((error: unknown) => {
      console.error('next-negotiate: the fast path failed, and leaves this request to Next.', error);
      if (response.headersSent) return void response.destroy();
      for (const name of response.getHeaderNames()) response.removeHeader(name);
      response.statusCode = 200;
      request.headers = sent;
      toNext();
    });
    return true;
  }

  /** From here on it is the hook's own code, as for a request that Next has routed. */
  private async follow({ plan, fields, publicPage }: FastRoute, response: ServerResponse, key?: string): Promise<void> {
    const replaced = { vary: '', link: '' };
    for (const [name, value] of fields) {
      noteReplaced(replaced, response, name);
      response.setHeader(name, value);
    }
    const action = prepareFastResponse(this.watcher.createContext(response, plan, replaced, response.req.url!));
    if (action.kind !== 'replace') throw new Error('next-negotiate: the fast path has no body for a page.');
    // Only indexes and assets are streamed.
    const body = (await action.finish('')) as Exclude<Payload, NodeJS.ReadableStream>;
    // The page may have been revalidated meanwhile, and the answer then made for this requester.
    if (key && body && response.statusCode === 200 && isCurrent(this.store.dist, publicPage.fingerprint)) {
      const names = (response as ServerResponse & { getRawHeaderNames(): string[] }).getRawHeaderNames();
      const fields = names.flatMap((name) => [name, String(response.getHeader(name))]);
      this.replays.set(
        key,
        { fields, body, fingerprint: publicPage.fingerprint },
        { size: body.length + REPLAY_OVERHEAD },
      );
    }
    response.end(body);
  }
}
