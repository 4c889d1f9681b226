import type { ServerResponse } from 'node:http';
import type { HeaderMap } from '../../../http/headers.js';
import { isShareable, joinVary } from '../../../http/merge.js';
import { noticeFor, type Notice } from '../../../http/notice.js';
import { pathnameOf } from '../../../http/urls.js';
import { incomingAt } from '../../../routing/app-router.js';
import { isStored, ROUTE_INFO_HEADER, type Plan, type StoredSubject } from '../../../routing/plan.js';
import { renderedPathOf, REWRITE_HEADER } from '../../../next-internals/quirks.js';
import type { Requester } from '../app/fetch-html.js';
import { withoutResourceHints } from '../app/relay.js';
import type { Reply } from '../reply.js';
import { hangUpOf } from '../requester.js';
import { notFoundReply, storedReply } from '../stored.js';
import { dictionaryReply } from './dictionary.js';
import { packedPage, renderedPage } from './html.js';
import { isRenderedFromPack } from './packed.js';
import type { Chunk, BodyAction, Replacement, Replace } from './intercept.js';
import { answerOf } from './take.js';
import { appHeadersOf, everSet, headerOf, merged, setFields, takeOverEncoding, type HookContext } from './context.js';

function send(response: ServerResponse, { status, headers, cookies, body }: Reply): Replacement {
  response.removeHeader(REWRITE_HEADER);
  setFields(response, headers);
  takeOverEncoding(response);
  if (cookies) response.appendHeader('set-cookie', cookies);
  if (!body && status !== 304) response.setHeader('content-length', 0);
  if (body?.length !== undefined) response.setHeader('content-length', body.length);
  if (!body || !('stream' in body)) return { status, body };
  return { status, body: response.req.method === 'HEAD' ? undefined : body.stream() };
}

function requesterOf({ response, sent, conditions, pagesOnly }: HookContext): Requester {
  // The app's middleware may have rotated a token, which a second request must then use.
  const headers = { ...sent, 'set-cookie': response.getHeader('set-cookie') as string[] | undefined };
  return { headers, socket: response.req.socket, conditions, pagesOnly, signal: hangUpOf(response) };
}

/** Sends `reply` with none of the headers that are on the response already. */
function sendAlone(response: ServerResponse, reply: Reply): Replacement {
  for (const name of response.getHeaderNames()) if (name !== ROUTE_INFO_HEADER) response.removeHeader(name);
  return send(response, reply);
}

/** Replaces the app's answer with the format that is made from it. */
function converted(context: HookContext, subject: StoredSubject): BodyAction {
  const { response, plan } = context;
  const [head, requester] = [answerOf(context), requesterOf(context)];
  return async (body) => {
    const dictionary =
      subject.kind === 'file' &&
      dictionaryReply(context, subject.path, { ...plan, headers: merged(context, plan.headers) });
    if (dictionary) return send(response, await dictionary);
    const answer = { ...head, body: Buffer.from(body) };
    return sendAlone(response, await storedReply(context.store(plan.version), plan, subject, requester, answer));
  };
}

/** For a URL such as `/x.json` at which the app has nothing: the format of the page `/x`. */
function asPage(context: HookContext, plan: Plan): BodyAction {
  const subject = { ...plan.subject, literal: undefined } as StoredSubject;
  const requester = requesterOf(context);
  return async () => {
    const reply = await storedReply(context.store(plan.version), plan, subject, requester);
    const cookies = [requester.headers['set-cookie'] ?? [], reply.cookies ?? []].flat();
    return sendAlone(context.response, { ...reply, cookies });
  };
}

/** Next's own 404 page stays for those who want HTML. The others get a short answer that they can read. */
function missing(context: HookContext): BodyAction {
  const { response, plan } = context;
  const vary = joinVary(everSet(context, 'vary'), `${plan.headers.vary ?? ''},Accept`);
  response.setHeader('vary', vary);
  const isAppsOwn = plan.subject.kind === 'foreign' || (plan.subject.kind === 'page' && plan.subject.isAppsOwn);
  if (!isAppsOwn) response.removeHeader(REWRITE_HEADER);
  if (plan.error === 'html') return undefined;
  for (const name of ['etag', 'link']) response.removeHeader(name);
  return async () => {
    const store = context.store(plan.version);
    const pathname = pathnameOf(plan.href);
    const reply = await notFoundReply(store, context.map.site, requesterOf(context), pathname, plan.error);
    const { 'cache-control': ours = '' } = plan.headers;
    const headers: HeaderMap = { ...reply.headers, vary: joinVary(vary, reply.headers.vary!) };
    if (!isShareable(ours)) headers['cache-control'] = ours;
    return send(response, { ...reply, headers });
  };
}

/** For a response that is the app's: names are added to `Vary`, and a private path is kept private. */
function annotate(context: HookContext): undefined {
  const { response, plan } = context;
  const { vary, 'accept-ch': hints, 'cache-control': ours } = plan.headers;
  if (vary) response.setHeader('vary', joinVary(everSet(context, 'vary'), vary));
  if (hints) response.setHeader('accept-ch', hints);
  if (ours && /\bprivate\b/.test(ours)) {
    response.setHeader('cache-control', merged(context, { 'cache-control': ours })['cache-control']!);
  }
}

/** A 406 in place of the page. */
function notAcceptable(context: HookContext, { status, headers, body }: Notice): BodyAction {
  const { response, plan } = context;
  response.removeHeader('etag');
  const reply = { status, headers: { ...merged(context, plan.headers), ...headers }, body: Buffer.from(body) };
  return async () => send(response, reply);
}

function isHtml(response: ServerResponse): boolean {
  return headerOf(response, 'content-type')?.startsWith('text/html') ?? false;
}

/** Whether the headers depend on the page's head, and so must wait for its first bytes. */
export function needsStart({ response, plan: { subject } }: HookContext): boolean {
  return subject.kind === 'page' && response.statusCode === 200 && isHtml(response);
}

/** Sets the headers of a response that is about to start, and says what becomes of its body. */
export function prepareResponse(context: HookContext, whole: boolean, start: Chunk = ''): BodyAction {
  const { response, plan } = context;
  const { subject } = plan;
  const status = response.statusCode;
  const isMissing = status === 404 && isHtml(response);
  context.isSending = true;
  if (isMissing && plan.ifMissing && isStored(plan.ifMissing.subject)) return asPage(context, plan.ifMissing);
  if (subject.kind === 'file') return context.routeInfo && status === 204 ? converted(context, subject) : undefined;
  if (isStored(subject)) {
    // At a URL with no route, only a page that Next renders has other formats.
    const asSent = subject.kind === 'derived' && subject.asSent;
    const rendered = renderedPathOf(response.req);
    if (asSent && isMissing && rendered) return missing(context);
    if (asSent && (!rendered || context.map.routeAt(rendered)?.kind !== 'page')) return undefined;
    if (!subject.suffix && !isHtml(response)) return annotate(context);
    return converted(context, subject);
  }
  if (isMissing && subject.kind !== 'navigation' && renderedPathOf(response.req)) return missing(context);
  if (status !== 200 || !isHtml(response)) return annotate(context);
  const notice = subject.kind === 'notice' && noticeFor(plan.site, plan.decision, incomingAt(plan.href).search);
  if (notice) return notAcceptable(context, notice);
  if (subject.kind !== 'page') return annotate(context);
  if (whole && isRenderedFromPack(context, subject)) return packedPage(context, subject);
  return renderedPage(context, subject, whole, start);
}

/** Like `prepareResponse`, for the fast path: the app is not asked, and the body is in the store or the pack. */
export function prepareFastResponse(context: HookContext): Replace {
  const { response, plan } = context;
  const { subject } = plan;
  if (subject.kind === 'page') return packedPage(context, subject);
  const theirs = appHeadersOf(context);
  const terms = {
    ...plan,
    headers: merged(context, plan.headers, { ...theirs, link: withoutResourceHints(theirs.link) }),
  };
  const store = context.store(plan.version);
  return async () => send(response, await storedReply(store, terms, subject as StoredSubject, requesterOf(context)));
}
