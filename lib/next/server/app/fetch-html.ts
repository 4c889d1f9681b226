// Fetches a page's HTML from the app over HTTP, either anonymously or with the requester's credentials.
import http from 'node:http';
import https from 'node:https';
import type { Socket } from 'node:net';
import manifest from 'next-negotiate/generated/manifest';
import { FetchHtmlError, isPrerendered, isTooLarge, routeInfoOf, withLinked } from '../../../derive/answer.js';
import type { AppAnswer, FetchHtml } from '../../../derive/answer.js';
import { anonymousHeaders } from '../../../derive/anonymous.js';
import { BusyError } from '../../../derive/budget.js';
import { MAX_HTML_BYTES } from '../../../html/index.js';
import type { Conditions } from '../../../http/conditional.js';
import type { HeaderMap } from '../../../http/headers.js';
import { isShareable, joinVary } from '../../../http/merge.js';
import { mediaTypeOf, request, type RequestOptions } from '../../../system/client.js';
import { INTERNAL_HEADER, ROUTE_INFO_HEADER, type InternalRequest } from '../../../routing/plan.js';
import { applySetCookie, splitSetCookie } from '../../../routing/cookies.js';
import { INTERNAL_ACCEPT } from '../../../routing/scope.js';
import { isRouterHeader, NOT_A_NAVIGATION, onVercel, vercelDeployment } from '../../../next-internals/quirks.js';
import { readerHeadersIn } from '../../../routing/reader-headers.js';
import { createSigner } from '../../../routing/signer.js';
import { appAddress, BYPASS_HEADER, type Address } from './address.js';
import { fetchUncached, mayPassCache } from './uncached.js';

/** The request that is being answered. */
export interface Requester {
  headers: Record<string, string | string[] | undefined>;
  conditions: Conditions;
  socket?: Socket;
  /** Aborts when the reader hangs up. */
  signal?: AbortSignal;
  /** Set for an MCP tool's request, which must not reach a route handler, a file or another server. */
  pagesOnly?: boolean;
  /** Set if the request's host is a tenant's. The address that we fetch from still depends only on `mainOrigin`. */
  tenant?: { origin: string; mainOrigin: string; hostHeader?: string };
}

const TIMEOUT_MS = 30_000;
/** This is far above normal load. It also stops the recursion of a page that fetches its own markdown. */
const MAX_IN_FLIGHT = 1024;

/** The headers that are not forwarded: hop-by-hop, conditional and encoding ones, and the platform's for routing. */
const NOT_PASSED =
  /^(connection|keep-alive|te|trailer|upgrade|expect|transfer-encoding|proxy-.*|content-(?!security-policy).*|if-.*|range|accept-encoding|available-dictionary|dictionary-id|set-cookie|x-(negotiate|middleware|invoke|now|prerender)-.*|x-matched-path|x-vercel-(?!protection-bypass$|ip-).*)$/;

/**
 * We use our own agents, since the app may have pointed Node's global ones at a proxy. `local` skips the certificate
 * check, because a certificate does not name a loopback address.
 */
const AGENTS = {
  plain: new http.Agent({ keepAlive: true, timeout: TIMEOUT_MS }),
  local: new https.Agent({ keepAlive: true, rejectUnauthorized: false }),
  remote: new https.Agent({ keepAlive: true }),
};

const signer = createSigner(manifest.secret);

let inFlight = 0;

const VERCEL_WALL =
  'Deployment Protection stops the app from reading its own page. Turn on Protection Bypass for Automation.';

function isVercelWall({ status, headers }: AppAnswer): boolean {
  return status !== 200 && !headers[ROUTE_INFO_HEADER] && /_vercel_sso_nonce=/.test(headers['set-cookie'] ?? '');
}

/** The answer with the `Vary` and `X-Robots-Tag` that the app meant it to have. */
function withAppsHeaders({ origin }: Address, answer: AppAnswer): AppAnswer {
  const info = routeInfoOf(answer);
  const headers = { ...answer.headers };
  if (info?.vary) headers.vary = joinVary(headers.vary ?? '', info.vary);
  // Vercel marks all on a deployment's own URL `noindex`, which says nothing of the page.
  const isMarked = headers['x-robots-tag'] === 'noindex' && new URL(origin).host === vercelDeployment().host;
  // `getServerSideProps` can set the header too, unseen by the middleware.
  if (info && isMarked && !answer.body.includes('"gssp":true')) headers['x-robots-tag'] = info.robots;
  return { ...answer, headers };
}

async function send(address: Address, href: string, given: RequestOptions): Promise<AppAnswer> {
  if (inFlight >= MAX_IN_FLIGHT) throw new BusyError();
  const { origin, binding, local } = address;
  const agent = origin.startsWith('http:') ? AGENTS.plain : local ? AGENTS.local : AGENTS.remote;
  const options = { ...given, agent, timeoutMs: TIMEOUT_MS, maxBytes: MAX_HTML_BYTES };
  // A binding leads to this deployment, whichever host the URL names.
  const host = binding && given.headers?.host;
  // Joined as text: resolving would let a path that starts with two slashes name another host.
  const url = (host ? Object.assign(new URL(origin), { host }).origin : origin) + href;
  inFlight++;
  try {
    return await (binding ?? request)(url, options);
  } catch (error) {
    given.signal?.throwIfAborted();
    if (!isTooLarge(error)) throw new FetchHtmlError(502, 'The app did not answer for this page.', error);
    throw new FetchHtmlError(406, `This page's HTML is over ${MAX_HTML_BYTES} bytes, so it has no other format.`);
  } finally {
    inFlight--;
  }
}

/** Whether the app rendered a dynamic page without our middleware having restored the reader's headers. */
function missedReader(answer: AppAnswer): boolean {
  const { status, headers } = answer;
  if (headers[ROUTE_INFO_HEADER] || status !== 200 || !/^text\/(html|markdown)$/.test(mediaTypeOf(answer)))
    return false;
  // On Vercel a page with a dynamic part looks prerendered too.
  return onVercel() || !(isPrerendered(answer) || isShareable(headers['cache-control'] ?? ''));
}

/** The headers of a request with no credentials, except those that pass Vercel's Deployment Protection. */
function headersOfNoOne(origin: string, { headers, tenant }: Requester, address: Address): HeaderMap {
  const { cookie = '', [BYPASS_HEADER]: bypass } = address.mayBeOtherDeployment ? {} : (headers as HeaderMap);
  const pass = /(?:^|;\s*)(_vercel_jwt=[^;]+)/.exec(cookie)?.[1];
  const anonymous = anonymousHeaders(tenant?.origin ?? origin, tenant?.hostHeader);
  return {
    ...anonymous,
    accept: INTERNAL_ACCEPT,
    ...(pass && { cookie: pass }),
    ...(bypass && { [BYPASS_HEADER]: bypass }),
  };
}

/** The headers with which a request to `address` gets what the requester would. */
function headersOfReader({ headers, socket }: Requester, address: Address, { asSent, asks }: FetchOptions): HeaderMap {
  if (address.mayBeOtherDeployment && (headers['x-forwarded-host'] ?? headers.host) !== new URL(address.origin).host)
    throw new FetchHtmlError(502, "This deployment's own address is not known here. Set NEGOTIATE_APP_URL.");
  // Without `X-Forwarded-For`, the app would see every reader as localhost.
  const passed: HeaderMap = socket?.remoteAddress ? { 'x-forwarded-for': socket.remoteAddress } : {};
  for (const [name, value] of Object.entries(headers))
    if (value !== undefined && !NOT_PASSED.test(name) && (asSent || !isRouterHeader(name)))
      passed[name] = String(value);
  // Next copies the cookies that middleware has set onto the request. Apply them, since the old session token may be
  // invalid now.
  const set = splitSetCookie(String([headers['x-middleware-set-cookie'] ?? [], headers['set-cookie'] ?? []].flat()));
  if (set.length > 0) passed.cookie = applySetCookie(String(headers.cookie ?? ''), set);
  if (asks === 'markdown') return { ...passed, accept: 'text/markdown' };
  return asSent && passed.accept ? passed : { ...NOT_A_NAVIGATION, ...passed, accept: INTERNAL_ACCEPT };
}

interface FetchOptions {
  /** Keeps Accept and the headers of Next's client router, such as `RSC`. */
  asSent?: boolean;
  asks?: InternalRequest['asks'];
}

/** Fetches the HTML with the requester's own headers, unless `asks` is `anonymous`. */
export function fetchAsRequester(origin: string, requester: Requester, options: FetchOptions = {}): FetchHtml {
  const { socket, tenant } = requester;
  const { asks = 'html' } = options;
  const isAnonymous = asks === 'anonymous';
  // What is learned anonymously is kept for other readers.
  const signal = isAnonymous ? undefined : requester.signal;
  return withLinked(async (href, { language, method, isLinked } = {}) => {
    const address = appAddress(tenant?.mainOrigin ?? origin, socket);
    if (!address) throw new FetchHtmlError(502, "The app's own address is not known here. Set NEGOTIATE_APP_URL.");
    const headers = isAnonymous
      ? headersOfNoOne(origin, requester, address)
      : headersOfReader(requester, address, options);
    // The platform's own headers are not passed on, so the signed copy also takes them from the reader's request.
    const named = isAnonymous ? headers : { ...(requester.headers as HeaderMap), ...headers };
    const reader = address.direct || isLinked ? undefined : readerHeadersIn(named);
    const pagesOnly = asks === 'markdown' || (asks === 'html' && requester.pagesOnly && !isLinked);
    const signed = await signer.sign(INTERNAL_HEADER, { href, asks, reader, pagesOnly } satisfies InternalRequest);
    Object.assign(headers, address.headers, { 'accept-encoding': 'identity', [INTERNAL_HEADER]: signed });
    if (language) headers['accept-language'] = language;
    if (!address.local || !headers.host) delete headers.host;
    // `next dev` refuses its static files to a request that names another site as its source.
    if (isLinked) for (const name of ['origin', 'referer', 'sec-fetch-site']) delete headers[name];
    const sendTo = (to: string): Promise<AppAnswer> => send(address, to, { method, signal, headers });
    // A client navigation has its own `_rsc`, and a style sheet is the same for everyone.
    const answer = await (mayPassCache(address) && !isLinked && !headers.rsc
      ? fetchUncached(href, sendTo)
      : sendTo(href));
    if (isVercelWall(answer)) throw new FetchHtmlError(502, VERCEL_WALL);
    // With the function's own headers, an anonymous visitor is still anonymous, but may be on another host.
    const needsRestoring = reader && (!isAnonymous || (tenant && !address.local));
    if (needsRestoring && missedReader(answer))
      throw new FetchHtmlError(502, "The request for this page's HTML did not reach this deployment's middleware.");
    return withAppsHeaders(address, answer);
  });
}

export function fetchAnonymously(origin: string, requester: Requester): FetchHtml {
  return fetchAsRequester(origin, requester, { asks: 'anonymous' });
}
