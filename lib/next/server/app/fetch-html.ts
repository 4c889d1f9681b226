// Fetches a page's HTML from the app over HTTP, either anonymously or with the requester's credentials.
import http from 'node:http';
import https from 'node:https';
import type { Socket } from 'node:net';
import manifest from 'next-negotiate/generated/manifest';
import {
  FetchHtmlError,
  isPrerendered,
  routeInfoOf,
  withLinked,
  type AppAnswer,
  type FetchHtml,
} from '../../../derive/answer.js';
import { anonymousHeaders } from '../../../derive/anonymous.js';
import { BusyError } from '../../../derive/budget.js';
import { MAX_HTML_BYTES } from '../../../html/index.js';
import type { Conditions } from '../../../http/conditional.js';
import { isShareable, joinVary } from '../../../http/merge.js';
import { mediaTypeOf, request, type RequestOptions } from '../../../system/client.js';
import { INTERNAL_HEADER, ROUTE_INFO_HEADER, type InternalRequest } from '../../../routing/plan.js';
import { applySetCookie, splitSetCookie } from '../../../routing/cookies.js';
import { INTERNAL_ACCEPT } from '../../../routing/scope.js';
import { isRouterHeader, NOT_A_NAVIGATION, onVercel, vercelDeployment } from '../../../next-internals/quirks.js';
import { readerHeadersIn } from '../../../routing/reader-headers.js';
import { createSigner } from '../../../routing/signer.js';
import { appAddress, BYPASS_HEADER, type Address } from './address.js';
import { requestBy } from './binding.js';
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

/**
 * Request headers that are not forwarded: hop-by-hop, conditional and encoding headers, and the platform's routing
 * headers.
 */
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

function isVercelWall({ status, headers }: AppAnswer): boolean {
  return status !== 200 && !headers[ROUTE_INFO_HEADER] && /_vercel_sso_nonce=/.test(headers['set-cookie'] ?? '');
}

/** Vercel marks all on a deployment's own URL `noindex`. That says nothing of the page, so the app's value is restored. */
function withAppsRobots({ origin }: Address, answer: AppAnswer): AppAnswer {
  const isMarked = answer.headers['x-robots-tag'] === 'noindex' && new URL(origin).host === vercelDeployment().host;
  // `getServerSideProps` can set the header too, unseen by the middleware.
  const info = isMarked && !answer.body.includes('"gssp":true') && routeInfoOf(answer);
  return info ? { ...answer, headers: { ...answer.headers, 'x-robots-tag': info.robots } } : answer;
}

async function send(
  address: Address,
  href: string,
  headers: Record<string, string>,
  { method, signal }: Pick<RequestOptions, 'method' | 'signal'>,
): Promise<AppAnswer> {
  if (inFlight >= MAX_IN_FLIGHT) throw new BusyError();
  const agent = address.origin.startsWith('http:') ? AGENTS.plain : address.local ? AGENTS.local : AGENTS.remote;
  inFlight++;
  try {
    const options = { method, signal, headers, agent, timeoutMs: TIMEOUT_MS, maxBytes: MAX_HTML_BYTES };
    // Joined as text: resolving would let a path that starts with two slashes name another host.
    const answer = await (address.binding
      ? // A binding leads to this deployment, whichever host the URL names.
        requestBy(
          address.binding,
          Object.assign(new URL(address.origin), headers.host && { host: headers.host }).origin + href,
          options,
        )
      : request(address.origin + href, options));
    if (!isVercelWall(answer)) return withAppsRobots(address, answer);
  } catch (error) {
    signal?.throwIfAborted();
    if (!((error as Error).cause instanceof RangeError))
      throw new FetchHtmlError(502, 'The app did not answer for this page.', error);
    throw new FetchHtmlError(406, `This page's HTML is over ${MAX_HTML_BYTES} bytes, so it has no other format.`);
  } finally {
    inFlight--;
  }
  throw new FetchHtmlError(
    502,
    'Deployment Protection stops the app from reading its own page. Turn on Protection Bypass for Automation.',
  );
}

/** Whether the app rendered a dynamic page without our middleware having restored the reader's headers. */
function missedReader(answer: AppAnswer): boolean {
  const { status, headers } = answer;
  // On Vercel a page with a dynamic part looks prerendered too.
  const isForAnyone = !onVercel() && (isPrerendered(answer) || isShareable(headers['cache-control'] ?? ''));
  return (
    !headers[ROUTE_INFO_HEADER] && status === 200 && /^text\/(html|markdown)$/.test(mediaTypeOf(answer)) && !isForAnyone
  );
}

function createFetcher(
  origin: string,
  requester: Requester,
  asks: InternalRequest['asks'],
  headersFor: (address: Address) => Record<string, string>,
): FetchHtml {
  const { socket, tenant } = requester;
  const isAnonymous = asks === 'anonymous';
  // What is learned anonymously is kept for other readers.
  const signal = isAnonymous ? undefined : requester.signal;
  return withLinked(async (href, { language, method, isLinked } = {}) => {
    const address = appAddress(tenant?.mainOrigin ?? origin, socket);
    if (!address) throw new FetchHtmlError(502, "The app's own address is not known here. Set NEGOTIATE_APP_URL.");
    const { host, ...headers } = headersFor(address);
    // `passed` drops the platform's own headers, so the signed copy also takes them from the reader's request.
    const named = {
      ...(!isAnonymous && (requester.headers as Record<string, string>)),
      ...headers,
      ...(host && { host }),
    };
    const reader = address.direct || isLinked ? undefined : readerHeadersIn(named);
    const pagesOnly = asks === 'markdown' || (asks === 'html' && requester.pagesOnly && !isLinked);
    // `next dev` refuses its static files to a request that names another site as its source.
    if (isLinked) for (const name of ['origin', 'referer', 'sec-fetch-site']) delete headers[name];
    const ours = {
      'accept-encoding': 'identity',
      [INTERNAL_HEADER]: await signer.sign(INTERNAL_HEADER, {
        href,
        asks,
        reader,
        pagesOnly,
      } satisfies InternalRequest),
      ...(language && { 'accept-language': language }),
    };
    const all = { ...headers, ...(address.local && host && { host }), ...address.headers, ...ours };
    const sendTo = (to: string): Promise<AppAnswer> => send(address, to, all, { method, signal });
    // A client navigation has its own `_rsc`, and a style sheet is the same for everyone.
    const answer = await (mayPassCache(address) && !isLinked && !headers.rsc
      ? fetchUncached(href, sendTo)
      : sendTo(href));
    // With the function's own headers, an anonymous visitor is still anonymous, but may be on another host.
    const needsRestoring = reader && (!isAnonymous || (tenant && !address.local));
    if (needsRestoring && missedReader(answer))
      throw new FetchHtmlError(502, "The request for this page's HTML did not reach this deployment's middleware.");
    const vary = routeInfoOf(answer)?.vary;
    return vary
      ? { ...answer, headers: { ...answer.headers, vary: joinVary(answer.headers.vary ?? '', vary) } }
      : answer;
  });
}

function passed({ headers, socket }: Requester, keeps: (name: string) => boolean): Record<string, string> {
  const kept = Object.entries(headers).filter(
    ([name, value]) => value !== undefined && !NOT_PASSED.test(name) && keeps(name),
  );
  // Without `X-Forwarded-For`, the app would see every reader as localhost.
  const from = socket?.remoteAddress && { 'x-forwarded-for': socket.remoteAddress };
  // Next copies the cookies that middleware has set onto the request. Apply them, since the old session token may be
  // invalid now.
  const set = splitSetCookie(String([headers['x-middleware-set-cookie'] ?? [], headers['set-cookie'] ?? []].flat()));
  const cookie = set.length > 0 && { cookie: applySetCookie(String(headers.cookie ?? ''), set) };
  return { ...from, ...Object.fromEntries(kept.map(([name, value]) => [name, String(value)])), ...cookie };
}

/** Fetches the HTML with no credentials, except those that pass Vercel's Deployment Protection. */
export function fetchAnonymously(origin: string, requester: Requester): FetchHtml {
  const headersFor = ({ mayBeOtherDeployment }: Address): Record<string, string> => {
    const { cookie, [BYPASS_HEADER]: bypass } = mayBeOtherDeployment
      ? {}
      : (requester.headers as Record<string, string>);
    const pass = /(?:^|;\s*)(_vercel_jwt=[^;]+)/.exec(cookie ?? '')?.[1];
    return {
      ...anonymousHeaders(requester.tenant?.origin ?? origin, requester.tenant?.hostHeader),
      accept: INTERNAL_ACCEPT,
      ...(pass && { cookie: pass }),
      ...(bypass && { [BYPASS_HEADER]: bypass }),
    };
  };
  return createFetcher(origin, requester, 'anonymous', headersFor);
}

export interface FetchOptions {
  /** Keeps Accept and the headers of Next's client router, such as `RSC`. */
  asSent?: boolean;
  asks?: 'html' | 'file';
}

/** The headers with which a request to `address` gets what the requester would. */
function headersOfReader(requester: Requester, address: Address, asSent = false): Record<string, string> {
  const { host, 'x-forwarded-host': named = host } = requester.headers;
  if (address.mayBeOtherDeployment && named !== new URL(address.origin).host)
    throw new FetchHtmlError(502, "This deployment's own address is not known here. Set NEGOTIATE_APP_URL.");
  return passed(requester, (name) => asSent || !isRouterHeader(name));
}

/** Fetches the HTML with the requester's own headers. */
export function fetchAsRequester(
  origin: string,
  requester: Requester,
  { asSent = false, asks = 'html' }: FetchOptions = {},
): FetchHtml {
  return createFetcher(origin, requester, asks, (address) => {
    const headers = headersOfReader(requester, address, asSent);
    return asSent && headers.accept ? headers : { ...NOT_A_NAVIGATION, ...headers, accept: INTERNAL_ACCEPT };
  });
}

/** Fetches a page's markdown with the requester's own headers. The request is negotiated and guarded as any reader's. */
export function fetchMarkdown(origin: string, requester: Requester): FetchHtml {
  return createFetcher(origin, requester, 'markdown', (address) => ({
    ...headersOfReader(requester, address),
    accept: 'text/markdown',
  }));
}
