// The route handler that serves other formats where there is no response hook, as on Vercel.
import type { IncomingMessage, ServerResponse } from 'node:http';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import manifest from 'next-negotiate/generated/manifest';
import { readAccept } from '../../http/accept.js';
import { setAll, type HeaderMap } from '../../http/headers.js';
import { isShareable, joinVary } from '../../http/merge.js';
import { notFound } from '../../http/notice.js';
import { ASSET_PREFIX, isUnder } from '../../http/site.js';
import { isStored, PATH_HEADER, PLAN_HEADER, type HandlerPlan, type Plan } from '../../routing/plan.js';
import { createSigner } from '../../routing/signer.js';
import { onNetlify, onVercel } from '../../next-internals/quirks.js';
import { hasCallback, readersHeaders, report, variantOf, eventOf } from '../../routing/report.js';
import { annotateSpan } from '../../routing/tracing.js';
import type { Requester } from './app/fetch-html.js';
import { noticeReply, type Reply } from './reply.js';
import { hangUpOf, requesterOf, webHeadersOf } from './requester.js';
import { currentStore } from './store.js';
import { notFoundReply, storedReply } from './stored.js';

/**
 * Lets Vercel's CDN cache a stored variant until the next deployment; it ignores a plain `max-age`. It is not sent if
 * the app has `onResponse`, which cache hits would bypass.
 */
const VERCEL_CACHE = { 'vercel-cdn-cache-control': 'max-age=31536000' };

/**
 * These CDNs stand between our middleware and the handler. A reply for which the app was asked holds for that request
 * alone, since the next one may be refused.
 */
const NOT_AT_THE_CDN = { 'vercel-cdn-cache-control': 'no-store', 'netlify-cdn-cache-control': 'no-store' };

const signer = createSigner(manifest.secret);

function keepNewNames(headers: HeaderMap, sent: string): void {
  const vary = joinVary(sent, headers.vary ?? '')
    .slice(sent.length)
    .replace(/^, /, '');
  if (vary) headers.vary = vary;
  else delete headers.vary;
}

/** Without a plan from the middleware the answer is a 404. With one, the app is still asked as this requester. */
async function replyTo(headers: Headers, plan: Plan | undefined, requester: Requester): Promise<Reply> {
  if (!plan || !isStored(plan.subject)) {
    const [missed, pathname = ''] = headers.get(PATH_HEADER)?.split(' ') ?? [];
    return missed === 'markdown' || missed === 'problem'
      ? notFoundReply(currentStore(), manifest.site, requester, pathname, missed)
      : noticeReply(notFound(manifest.site, readAccept(headers.get('accept')).error));
  }
  // Next removes Content-Encoding from a handler's response, so the platform does the compressing.
  const terms = { ...plan, codings: ['identity' as const], recoded: plan.codings[0] !== 'identity' };
  const reply = await storedReply(currentStore(plan.version), terms, plan.subject, requester);
  const cacheControl = reply.headers['cache-control'] ?? '';
  // Netlify's plugin would otherwise leave all of the query but Next's own parameters out of the cache key.
  if (onNetlify()) reply.headers['netlify-vary'] = 'query';
  if (reply.live && (onVercel() || onNetlify())) Object.assign(reply.headers, NOT_AT_THE_CDN);
  // A Node server would add these names to the middleware's, and send each twice.
  if (!onVercel()) keepNewNames(reply.headers, plan.headers.vary ?? '');
  else if (!reply.live && !hasCallback() && isShareable(cacheControl) && !cacheControl.includes('no-cache'))
    Object.assign(reply.headers, VERCEL_CACHE);
  return reply;
}

/** The reply, and for a reader's request a function that reports it to the app's callback. */
async function answer(requester: Requester, headers: Headers, method: string): Promise<[Reply, (() => unknown)?]> {
  const started = performance.now();
  const plan = await signer.verify<HandlerPlan>(PLAN_HEADER, headers.get(PLAN_HEADER));
  const reply = await replyTo(headers, plan, { ...requester, pagesOnly: plan?.isOurs });
  const variant = variantOf((name) => reply.headers[name]);
  annotateSpan(variant);
  const href = plan?.href ?? headers.get(PATH_HEADER)?.split(' ')[1];
  const file = plan?.subject.kind === 'file' ? plan.subject.path : undefined;
  const isReaders = href?.startsWith('/') && !plan?.isOurs;
  if (!hasCallback() || !isReaders || (file && isUnder(file, ASSET_PREFIX))) return [reply];
  const sent = { ...variant, status: reply.status, bytes: reply.body ? reply.body.length : 0 };
  const request = { method, headers: readersHeaders(headers) };
  const event = eventOf(file ? 'index' : 'page', manifest.site.origin + href, request, started, sent);
  return [reply, () => report(event)];
}

/** Export this from `app/api/negotiate/[...variant]/route.ts`. */
export async function GET(request: Request): Promise<Response> {
  const { headers: sent, signal, method } = request;
  const requester = { ...requesterOf(sent, method), signal };
  const [{ status, headers: fields, cookies = [], body }, reportIt] = await answer(requester, sent, method);
  if (reportIt) (await import('next/server.js')).after(reportIt);
  const headers = new Headers(fields);
  for (const cookie of cookies) headers.append('set-cookie', cookie);
  if (!body || method === 'HEAD') return new Response(null, { status, headers });
  return new Response(('stream' in body ? Readable.toWeb(body.stream()) : body) as BodyInit, { status, headers });
}

/** Export this as the default from `pages/api/negotiate/[...variant].ts`, in an app with no `app/` folder. */
export async function apiHandler(request: IncomingMessage, response: ServerResponse): Promise<void> {
  const sent = webHeadersOf(request);
  const method = request.method!;
  const requester = { ...requesterOf(sent, method, request.socket), signal: hangUpOf(response) };
  const [{ status, headers, cookies, body }, reportIt] = await answer(requester, sent, method);
  response.statusCode = status;
  const { vary, ...rest } = headers;
  setAll(response, rest);
  if (vary) response.appendHeader('vary', vary);
  if (cookies) response.appendHeader('set-cookie', cookies);
  if (!body || !('stream' in body)) response.end(body);
  else if (method === 'HEAD') response.end();
  // A player that seeks hangs up on the rest, which is no error.
  else await pipeline(body.stream(), response).catch(() => response.destroy());
  await reportIt?.();
}
