// Installs the response hook, which finishes responses inside a Node server, and the fast path in front of Next.
import { subscribe } from 'node:diagnostics_channel';
import { ServerResponse, type IncomingMessage, type Server } from 'node:http';
import manifest from 'next-negotiate/generated/manifest';
import { announceHook, onOpenNext, onVercel } from '../../../next-internals/quirks.js';
import { FastPath } from '../fast-path/answer.js';
import { takeOver } from '../../../next-internals/take-over.js';
import { currentStore, devManifest } from '../store.js';
import { findEncoders } from './dictionary.js';
import { internalRequestOf } from './internal-request.js';
import { loadPack } from './packed.js';
import { ResponseWatcher } from './watch.js';

const INSTALLED = Symbol.for('next-negotiate.hook');

/**
 * The responses that were already waiting when the hook was installed. Next accepts connections before it loads
 * instrumentation.
 */
function waitingResponses(): ServerResponse[] {
  const handles = (process as { _getActiveHandles?: () => { _httpMessage?: unknown }[] })._getActiveHandles?.() ?? [];
  return handles
    .map((handle) => handle._httpMessage)
    .filter((message): message is ServerResponse => message instanceof ServerResponse && !message.headersSent);
}

/** `step`'s result, or `undefined` if it throws: no fault of the hook's may keep a request from Next. */
function attempt<Result>(step: () => Result): Result | undefined {
  try {
    return step();
  } catch (error) {
    console.error('next-negotiate: the response hook failed, and leaves this request to Next.', error);
    return undefined;
  }
}

async function subscribeToRequests(): Promise<void> {
  const pack = loadPack(manifest);
  if (pack?.dictionary) await findEncoders();
  // A store that cannot be opened is reported to the first request that needs it.
  const store = process.env.NODE_ENV === 'production' ? await currentStore().catch(() => undefined) : undefined;
  let watcher = new ResponseWatcher(manifest, { store: currentStore, pack, prerenderRecord: store?.prerenderRecord });
  const isOff = process.env.NEGOTIATE_FAST_PATH === 'off' || manifest.routes.failedProbes?.includes('fast path');
  const fastPath = !isOff && store?.prerenderRecord?.router && attempt(() => new FastPath(store, watcher));
  const follow = (response: ServerResponse, { isObserved = false, isRouting = false } = {}): void =>
    attempt(() => {
      const internal = internalRequestOf(watcher.map, manifest.secret, response.req);
      if (!internal && !isObserved) attempt(() => watcher.observer.observe(response));
      watcher.watch(response, internal, isRouting);
    });
  const isOurs = (request: IncomingMessage): boolean =>
    attempt(() => {
      const current = process.env.NODE_ENV === 'production' ? manifest : devManifest();
      if (current !== watcher.manifest) watcher = new ResponseWatcher(current, watcher.built);
      return watcher.ignores(request);
    }) === false;
  const first = (request: IncomingMessage, response: ServerResponse, next: () => void): void => {
    if (!isOurs(request)) return next();
    const afterFailure = (): void => {
      follow(response, { isObserved: true });
      next();
    };
    if (fastPath && attempt(() => fastPath.answer(request, response, afterFailure))) return;
    follow(response);
    next();
  };
  const taken = new WeakMap<Server, boolean>();
  // The channel's message comes just before the server's `request` event.
  subscribe('http.server.request.start', (message) => {
    const { server, response } = message as { server: Server; response: ServerResponse };
    if (!taken.has(server)) taken.set(server, Boolean(fastPath) && takeOver(server, first));
    if (!taken.get(server) && isOurs(response.req)) follow(response);
  });
  for (const response of waitingResponses()) if (isOurs(response.req)) follow(response, { isRouting: true });
  announceHook();
}

export async function installHook(): Promise<void> {
  const state = globalThis as { [INSTALLED]?: boolean };
  // On Vercel the middleware and the page answer from different processes.
  if (state[INSTALLED] || onVercel() || onOpenNext() || process.env.NEGOTIATE_HOOK === 'off') return;
  if (manifest.routes.failedProbes?.includes('hook')) return;
  state[INSTALLED] = true;
  // Next does not start if `register` throws.
  await subscribeToRequests().catch((error: unknown) =>
    console.error('next-negotiate: the response hook could not be installed. The app runs without it.', error),
  );
}
