import { STATUS_CODES } from 'node:http';
import type { AppAnswer } from '../../../derive/answer.js';
import type { Refusal } from '../../../derive/converter.js';
import type { HeaderMap } from '../../../http/headers.js';
import { isShareable, joinVary, mergeHeaders, privately } from '../../../http/merge.js';
import { splitOutsideQuotes } from '../../../http/list.js';
import { failure } from '../../../http/notice.js';
import { isUnder } from '../../../http/site.js';
import type { Plan } from '../../../routing/plan.js';
import { hasCredentials, keptPrivate } from '../../../routing/settle.js';
import { hashOf } from '../../../system/hash.js';
import { noticeReply, replyWith, type Reply } from '../reply.js';
import type { Requester } from './fetch-html.js';
import { missingReply } from './missing.js';
import { stateOf } from './state.js';
import type { VariantRequest } from './variant.js';

const OF_ONE_EXCHANGE =
  /^(connection|keep-alive|date|transfer-encoding|content-length|set-cookie|x-(negotiate|middleware)-.*)$/;
/** Those that describe the HTML or how to cache it, and those that Next or a platform adds to each response. */
const OF_THE_HTML =
  /^(content-(?!security-policy|signal).*|etag|last-modified|accept-ranges|vary|link|location|refresh|expires|age|.*cache-(control|status|tag)|surrogate-.*|server|via|x-(powered-by|cache|matched-path|opennext|(nextjs|vercel|nf|amz|amzn)-.*)|netlify-.*|cf-.*)$/;
const RESOURCE_HINT = /;\s*rel="?(preload|modulepreload|preconnect|dns-prefetch)\b/i;

/** A `Link` value without what a browser is to load for the HTML. */
export function withoutResourceHints(link: string): string {
  return splitOutsideQuotes(link, ',', true)
    .filter((each) => !RESOURCE_HINT.test(each))
    .join(', ');
}

function relayedHeaders({ headers }: AppAnswer): HeaderMap {
  return Object.fromEntries(Object.entries(headers).filter(([name]) => !OF_ONE_EXCHANGE.test(name))) as HeaderMap;
}

/** Relays a response that is no page. `ours` are the headers that were planned for the URL. */
export function relayed(answer: AppAnswer, ours: HeaderMap = {}): Reply {
  const headers = relayedHeaders(answer);
  if (ours.vary) headers.vary = joinVary(headers.vary ?? '', ours.vary);
  if (!isShareable(ours['cache-control'] ?? ''))
    headers['cache-control'] = privately(headers['cache-control'] ?? ours['cache-control']!);
  for (const name of ['vary', 'link']) if (!headers[name]) delete headers[name];
  return { status: answer.status, headers, body: answer.body };
}

/** `reply`, with the cookies and the other headers that the app has set on `answer`, such as its security headers. */
export function carrying(answer: AppAnswer, reply: Reply): Reply {
  const carried = Object.entries(relayedHeaders(answer)).filter(([name]) => !OF_THE_HTML.test(name));
  const cookies = [...(answer.cookies ?? []), ...(reply.cookies ?? [])];
  return { ...reply, headers: { ...Object.fromEntries(carried), ...reply.headers }, cookies, live: true };
}

/**
 * The plan and the requester, once the app has given `answer`. The response is private if that sets a cookie, or if a
 * guard may have let the request in for its credentials.
 */
export function after<Made extends Plan>(
  answer: AppAnswer,
  plan: Made,
  requester: Requester,
  mayBeGuarded: boolean,
): { plan: Made; requester: Requester } {
  const { cookies = [], headers: theirs } = answer;
  const link = withoutResourceHints(theirs.link ?? '');
  const headers = mergeHeaders(plan.headers, plan.subject.kind === 'file' ? { ...theirs, link } : { link });
  const isPersonal =
    cookies.length > 0 || (mayBeGuarded && hasCredentials((name) => requester.headers[name]?.toString()));
  // A further request must use the token that the app has just set.
  const set = [requester.headers['set-cookie'] ?? [], cookies].flat();
  return {
    plan: { ...plan, headers: isPersonal ? keptPrivate(headers) : headers },
    requester: { ...requester, headers: { ...requester.headers, 'set-cookie': set } },
  };
}

/** The app's HTML, under our headers. */
export function htmlReply({ plan, requester }: VariantRequest, answer: AppAnswer, ours: HeaderMap): Promise<Reply> {
  const tag = `${hashOf(answer.body)}-${ours['content-language']}`;
  const source = { tag, contentType: answer.headers['content-type']!, bytes: answer.body };
  return replyWith(source, { ...plan, headers: { ...relayedHeaders(answer), ...ours } }, requester.conditions);
}

/** The URL of the page's HTML on the reader's host. A redirect's Location is resolved against it. */
export function baseOf({ store, subject, requester: { headers } }: VariantRequest): URL {
  const protocol = headers['x-forwarded-proto'] === 'https' ? 'https' : 'http';
  const origin = `${protocol}://${headers.host}`;
  return new URL((URL.canParse(origin) ? new URL(origin).origin : store.index.site.origin) + subject.href);
}

/** A redirect to `location`. It keeps the requested suffix if the target is a page that negotiates. */
export function redirectReply(request: VariantRequest, status: number, location: string): Reply {
  const { basePath } = request.store.index.site;
  // A `redirect()` inside a streamed page has no base path, so add it.
  const lacksBase = /^\/(?!\/)/.test(location) && !isUnder(location.split(/[?#]/)[0]!, basePath || '/');
  const whole = lacksBase ? basePath + location : location;
  const kept = stateOf(request.store).map.withSuffix(whole, baseOf(request), request.subject.suffix);
  const encoded = whole.replace(/[^!-~]+/gu, (text) => encodeURI(text.replace(/\p{Cs}/gu, '')));
  return { status, headers: { location: kept ?? encoded } };
}

export function failureReply({ plan }: Pick<VariantRequest, 'plan'>, status: number, detail: string): Reply {
  return noticeReply(failure(status, STATUS_CODES[status] ?? 'Error', detail, plan.error));
}

/** The app's redirect or error, in the format that the reader can use. None of the app's body goes with it. */
export async function refusalReply(request: VariantRequest, { status, location, headers }: Refusal): Promise<Reply> {
  const { store, plan, subject, requester } = request;
  let reply: Reply;
  if (status < 400 && location) reply = redirectReply(request, status, location);
  else if (status === 404) reply = await missingReply(store, requester, subject.href.split('?', 1)[0]!, plan.error);
  else reply = failureReply(request, status < 400 ? 502 : status, 'The app does not show this page to this request.');
  const guarded = [headers['cache-control'], plan.headers['cache-control']].find((each) => !isShareable(each ?? ''));
  const vary = joinVary(plan.headers.vary ?? '', reply.headers.vary ?? '');
  return { ...reply, headers: { ...reply.headers, vary, 'cache-control': guarded ?? 'no-cache' } };
}
