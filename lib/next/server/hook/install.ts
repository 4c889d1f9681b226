import { subscribe } from 'node:diagnostics_channel';
import { ServerResponse, type IncomingMessage, type OutgoingHttpHeader, type Server } from 'node:http';
import manifest from 'next-negotiate/generated/manifest';
import { readConditions } from '../../../http/conditional.js';
import { encodePath } from '../../../http/urls.js';
import type { Pack } from '../../../store/pack.js';
import type { Store } from '../../../store/read.js';
import {
  decodePlan,
  HOOK_HEADER,
  isSentByHook,
  NAVIGATION_NOTE,
  PATH_HEADER,
  PLAN_HEADER,
  PREFIXED_HEADER,
  tokensOf,
  type Plan,
} from '../../../routing/plan.js';
import { onVercel } from '../../../routing/quirks.js';
import { FastPath } from '../fast-path/answer.js';
import { takeOver } from '../fast-path/take-over.js';
import { currentStore } from '../store.js';
import { findEncoders } from './dictionary.js';
import { intercept } from './intercept.js';
import { loadPack, packedPathOf } from './packed.js';
import { skipPipe } from './skip-pipe.js';
import { needsStart, prepareResponse } from './prepare-response.js';
import { noteReplaced, type HookContext } from './context.js';

const INSTALLED = Symbol.for('next-negotiate.hook');

const tokens = tokensOf(manifest.secret);

let refused: ReadonlySet<string> | undefined;

const defaultPrefix = `${manifest.site.basePath}/${manifest.site.locales[manifest.site.defaultLocale]}`.toLowerCase();

function hasDefaultPrefix(url: string): boolean {
  const { length } = defaultPrefix;
  return url.slice(0, length).toLowerCase() === defaultPrefix && '/?'.includes(url.charAt(length));
}

/**
 * Next answers HEAD and If-None-Match by itself, from the unencoded page. Shown a plain GET it writes the page out,
 * and the hook answers for it. Node has already noted that a response to HEAD has no body.
 */
function requestWholePage(request: IncomingMessage): void {
  request.method = 'GET';
  delete request.headers['if-none-match'];
  delete request.headers['if-modified-since'];
}

function noteFor(request: IncomingMessage, pack: Pack | undefined): string {
  if (request.headers.rsc === '1') return NAVIGATION_NOTE;
  return encodePath((pack && packedPathOf(manifest, pack, request)) ?? '');
}

function createContext(
  response: ServerResponse,
  plan: Plan,
  replaced: HookContext['replaced'],
  pack: Pack | undefined,
): HookContext {
  const { headers, method } = response.req;
  return {
    response,
    plan,
    replaced,
    conditions: readConditions((name) => headers[name] as string | undefined, method),
    site: manifest.site,
    appPages: manifest.routes?.appPages ?? false,
    refused,
    token: tokens.hook,
    store: currentStore,
    pack,
  };
}

/** Watches one response for the middleware's plan. Until that comes, and if it never does, nothing changes. */
function watch(response: ServerResponse, pack: Pack | undefined): void {
  const request = response.req;
  if (request.url?.startsWith(`${manifest.site.basePath}/_next/static/`)) return;
  request.headers[HOOK_HEADER] = tokens.hook + noteFor(request, pack);
  request.headers[PATH_HEADER] = request.url?.split('?', 1)[0];
  if (hasDefaultPrefix(request.url ?? '')) request.headers[PREFIXED_HEADER] = '1';
  else if (PREFIXED_HEADER in request.headers) delete request.headers[PREFIXED_HEADER];

  const replaced = { vary: '', link: '' };
  let context: HookContext | undefined;
  const setHeader = response.setHeader;
  response.setHeader = function (name: string, value: OutgoingHttpHeader | readonly string[]) {
    noteReplaced(replaced, response, name);
    if (name.toLowerCase() !== PLAN_HEADER) return setHeader.call(response, name, value);

    const plan = decodePlan(value, tokens.plan);
    // Next copies middleware's response headers to the request, where a page or an upstream server would see it.
    delete request.headers[PLAN_HEADER];
    // Next runs the middleware again after a route declines a URL.
    if (plan && context) context.plan = plan;
    else if (plan) {
      const taken = (context = createContext(response, plan, replaced, pack));
      if (isSentByHook(plan.subject)) skipPipe(response);
      else if (plan.subject.kind === 'page') requestWholePage(request);
      intercept(
        response,
        (whole, start) => prepareResponse(taken, whole, start),
        () => needsStart(taken),
      );
    }
    return response;
  };
}

/** Next accepts connections before it loads instrumentation, and holds their requests until it has. */
function waitingResponses(): ServerResponse[] {
  const handles = (process as { _getActiveHandles?: () => { _httpMessage?: unknown }[] })._getActiveHandles?.() ?? [];
  return handles
    .map((handle) => handle._httpMessage)
    .filter((message): message is ServerResponse => message instanceof ServerResponse && !message.headersSent);
}

function openFastPath(store: Store | undefined, pack: Pack | undefined): FastPath | undefined {
  // The second name is an alias of the first.
  if ((process.env.NEGOTIATE_FAST_PATH ?? process.env.NEGOTIATE_SHORT_WAY) === 'off') return undefined;
  return store?.prerenderRecord?.router && new FastPath(store, pack, (...args) => createContext(...args, pack));
}

export async function installHook(): Promise<void> {
  const state = globalThis as { [INSTALLED]?: boolean };
  // On Vercel the middleware and the page answer from different processes.
  if (state[INSTALLED] || onVercel() || process.env.NEGOTIATE_HOOK === 'off') return;
  state[INSTALLED] = true;
  const pack = loadPack(manifest);
  if (pack?.dictionary) await findEncoders();
  // A store that cannot be opened is reported to the first request that needs it.
  const store = process.env.NODE_ENV === 'production' ? await currentStore().catch(() => undefined) : undefined;
  refused = new Set(store?.prerenderRecord?.refused);
  const fastPath = openFastPath(store, pack);
  const first = (request: IncomingMessage, response: ServerResponse): boolean => {
    if (fastPath!.answer(request, response)) return true;
    watch(response, pack);
    return false;
  };
  const taken = new WeakMap<Server, boolean>();
  // The channel's message comes just before the server's `request` event.
  subscribe('http.server.request.start', (message) => {
    const { server, response } = message as { server: Server; response: ServerResponse };
    if (!taken.has(server)) taken.set(server, fastPath !== undefined && takeOver(server, first));
    if (!taken.get(server)) watch(response, pack);
  });
  for (const response of waitingResponses()) watch(response, pack);
}
