import { STATUS_CODES } from 'node:http';
import type { AppAnswer } from '../../../derive/answer.js';
import type { Conversion } from '../../../derive/converter.js';
import type { Coding } from '../../../http/encoding.js';
import type { HeaderMap } from '../../../http/headers.js';
import { isShareable, joinVary } from '../../../http/merge.js';
import { failure } from '../../../http/notice.js';
import { isUnder } from '../../../http/site.js';
import { hashOf } from '../../../system/hash.js';
import { noticeReply, replyWith, type Reply } from '../reply.js';
import { missingReply } from './missing.js';
import { stateOf } from './state.js';
import type { VariantRequest } from './variant.js';

const OF_ONE_EXCHANGE =
  /^(connection|keep-alive|date|transfer-encoding|content-length|set-cookie|x-(negotiate|middleware)-.*)$/;
const OF_A_REFUSAL = ['www-authenticate', 'retry-after', 'x-robots-tag'];

function relayedHeaders({ headers }: AppAnswer): HeaderMap {
  return Object.fromEntries(Object.entries(headers).filter(([name]) => !OF_ONE_EXCHANGE.test(name))) as HeaderMap;
}

/** Relays the app's response unchanged, for a URL that turned out not to be a page. */
export function relayed(answer: AppAnswer): Reply {
  return { status: answer.status, headers: relayedHeaders(answer), body: answer.body };
}

/** The app's HTML, under our headers. */
export function htmlReply({ plan, requester }: VariantRequest, answer: AppAnswer, ours: HeaderMap): Promise<Reply> {
  const source = {
    tag: `${hashOf(answer.body)}-${ours['content-language']}`,
    contentType: answer.headers['content-type']!,
    load: async (coding: Coding) => (coding === 'identity' ? answer.body : undefined),
  };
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
  const base = baseOf(request);
  const { basePath } = request.store.index.site;
  // A `redirect()` inside a streamed page has no base path, so add it.
  const whole =
    /^\/(?!\/)/.test(location) && !isUnder(location.split(/[?#]/)[0]!, basePath || '/')
      ? basePath + location
      : location;
  const kept = stateOf(request.store).map.withSuffix(whole, base, request.subject.suffix);
  return {
    status,
    headers: { location: kept ?? whole.replace(/[^!-~]+/gu, (text) => encodeURI(text.replace(/\p{Cs}/gu, ''))) },
  };
}

export function failureReply({ plan }: Pick<VariantRequest, 'plan'>, status: number, detail: string): Reply {
  return noticeReply(failure(status, STATUS_CODES[status] ?? 'Error', detail, plan.error));
}

/** The app's redirect or error, in the format that the reader can use. None of the app's body goes with it. */
export async function refusalReply(
  request: VariantRequest,
  answer: AppAnswer,
  refusal: Conversion & { kind: 'refusal' },
): Promise<Reply> {
  const { status, location } = refusal;
  const reply =
    status < 400 && location
      ? redirectReply(request, status, location)
      : status === 404
        ? await missingReply(
            request.store,
            request.requester,
            request.subject.href.split('?', 1)[0]!,
            request.plan.error,
          )
        : failureReply(request, status < 400 ? 502 : status, 'The app does not show this page to this request.');
  const [ours, theirs] = [request.plan.headers, refusal.headers];
  const guarded = [theirs['cache-control'], ours['cache-control']].find((value) => value && !isShareable(value));
  const said = OF_A_REFUSAL.flatMap((name) => (answer.headers[name] ? [[name, answer.headers[name]]] : []));
  const vary = joinVary(ours.vary ?? '', reply.headers.vary ?? '');
  return {
    ...reply,
    headers: { ...Object.fromEntries(said), ...reply.headers, vary, 'cache-control': guarded ?? 'no-cache' },
  };
}
