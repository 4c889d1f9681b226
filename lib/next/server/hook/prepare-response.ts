import type { ServerResponse } from 'node:http';
import { setAll } from '../../../http/headers.js';
import { joinVary, mergeHeaders } from '../../../http/merge.js';
import type { Notice } from '../../../http/notice.js';
import { isStored, type StoredSubject } from '../../../routing/plan.js';
import { REWRITE_HEADER } from '../../../next-internals/quirks.js';
import type { Requester } from '../app/fetch-html.js';
import type { Reply } from '../reply.js';
import { notFoundReply, storedReply } from '../stored.js';
import { dictionaryReply } from './dictionary.js';
import { packedPage, renderedPage } from './html.js';
import { isRenderedFromPack } from './packed.js';
import { PASS, type Chunk, type BodyAction, type Replacement } from './intercept.js';
import { everSet, headerOf, merged, setFields, takeOverEncoding, type HookContext } from './context.js';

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

function requesterOf({ response: { req }, conditions, token }: HookContext): Requester {
  return { headers: req.headers, socket: req.socket, conditions, token };
}

function stored(context: HookContext, subject: StoredSubject): BodyAction {
  const { response, plan } = context;
  const finish = async (): Promise<Replacement> => {
    const headers = merged(context, plan.headers);
    const dictionary = subject.kind === 'file' && dictionaryReply(context, subject.path, { ...plan, headers });
    if (dictionary) return send(response, await dictionary);
    const store = context.store(plan.version);
    return send(response, await storedReply(store, { ...plan, headers }, subject, requesterOf(context)));
  };
  return { kind: 'replace', keep: false, finish };
}

/** Next's own 404 page stays for those who want HTML. The others get a short answer that they can read. */
function missing(context: HookContext): BodyAction {
  const { response, plan } = context;
  const vary = joinVary(everSet(context, 'vary'), `${plan.headers.vary ?? ''},Accept`);
  response.setHeader('vary', vary);
  const isAppsOwn = plan.subject.kind === 'foreign' || (plan.subject.kind === 'page' && plan.subject.isAppsOwn);
  if (!isAppsOwn) response.removeHeader(REWRITE_HEADER);
  if (plan.error === 'html') return PASS;
  for (const name of ['etag', 'link']) response.removeHeader(name);
  const finish = async (): Promise<Replacement> => {
    const store = context.store(plan.version);
    const reply = await notFoundReply(store, context.map.site, requesterOf(context), context.pathname, plan.error);
    const cacheControl = mergeHeaders(reply.headers, { 'cache-control': plan.headers['cache-control'] })[
      'cache-control'
    ];
    const headers = { ...reply.headers, vary: joinVary(vary, reply.headers.vary!), 'cache-control': cacheControl! };
    return send(response, { ...reply, headers });
  };
  return { kind: 'replace', keep: false, finish };
}

/** For a response that is the app's: names are added to `Vary`, and a private path is kept private. */
function annotate(context: HookContext): BodyAction {
  const { response, plan } = context;
  const { vary, 'accept-ch': hints, 'cache-control': ours } = plan.headers;
  if (vary) response.setHeader('vary', joinVary(everSet(context, 'vary'), vary));
  if (hints) response.setHeader('accept-ch', hints);
  if (ours && /\bprivate\b/.test(ours)) {
    response.setHeader('cache-control', merged(context, { 'cache-control': ours })['cache-control']!);
  }
  return PASS;
}

/** A 406 in place of the page. */
function notAcceptable(context: HookContext, { status, headers, body }: Notice): BodyAction {
  const { response, plan } = context;
  response.removeHeader('etag');
  const reply = { status, headers: { ...merged(context, plan.headers), ...headers }, body: Buffer.from(body) };
  return { kind: 'replace', keep: false, finish: async () => send(response, reply) };
}

function isHtml(response: ServerResponse): boolean {
  return headerOf(response, 'content-type')?.startsWith('text/html') ?? false;
}

/** Whether the headers depend on the page's head, and so must wait for its first bytes. */
export function needsStart({ response, plan: { subject } }: HookContext): boolean {
  return subject.kind === 'page' && response.statusCode === 200 && isHtml(response);
}

/** Sets the headers of a response that is about to start, and says what becomes of its body. */
export function prepareResponse(context: HookContext, whole: boolean, start?: Chunk): BodyAction {
  const { response, plan } = context;
  const { subject } = plan;
  if (isStored(subject)) return stored(context, subject);
  if (subject.kind === 'notice') {
    setAll(response, merged(context, plan.headers));
    return PASS;
  }
  const status = response.statusCode;
  if (status === 404 && isHtml(response) && subject.kind !== 'navigation') return missing(context);
  if (subject.kind !== 'page' || status !== 200 || !isHtml(response)) return annotate(context);
  if (context.notice) return notAcceptable(context, context.notice);
  if (whole && isRenderedFromPack(context, subject)) return packedPage(context, subject);
  return renderedPage(context, subject, whole, start);
}

/** Like `prepareResponse`, for the fast path. The plan is for a stored body or for HTML that the pack has. */
export function prepareFastResponse(context: HookContext): BodyAction {
  const { subject } = context.plan;
  return subject.kind === 'page' ? packedPage(context, subject) : prepareResponse(context, true);
}
