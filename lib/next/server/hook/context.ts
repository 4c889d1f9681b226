import type { IncomingHttpHeaders, ServerResponse } from 'node:http';
import type { Conditions } from '../../../http/conditional.js';
import { setAll, type HeaderMap } from '../../../http/headers.js';
import { mergeHeaders } from '../../../http/merge.js';
import type { AppRouter } from '../../../routing/app-router.js';
import type { Pack } from '../../../store/pack.js';
import type { PrerenderRecord } from '../../../store/prerender-record.js';
import type { Store } from '../../../store/read.js';
import type { RouteInfo } from '../../../routing/plan.js';
import type { Planned } from '../../../routing/planning.js';
import { isStaticDefault } from '../../../next-internals/quirks.js';

/** The state of one response that the hook will finish. */
export interface HookContext {
  response: ServerResponse;
  plan: Planned;
  /** The values of these two headers that were set and then overwritten. */
  replaced: { vary: string; link: string };
  conditions: Conditions;
  map: AppRouter;
  /** The reader's headers. */
  sent: IncomingHttpHeaders;
  /** What our middleware has said of the request, if anything. */
  routeInfo?: RouteInfo;
  pagesOnly?: boolean;
  /** Whether Next is done with the headers. */
  isSending?: boolean;
  prerenderRecord?: PrerenderRecord;
  store(version: string): Promise<Store>;
  pack: Pack | undefined;
}

export function headerOf(response: ServerResponse, name: string): string | undefined {
  return response.getHeader(name)?.toString();
}

/**
 * Remembers the current `Vary` or `Link` before it is overwritten, since each layer of Next replaces the previous
 * value.
 */
export function noteReplaced(replaced: HookContext['replaced'], response: ServerResponse, name: string): void {
  const key = name.toLowerCase();
  if (key === 'vary' || key === 'link') replaced[key] += `,${response.getHeader(key) ?? ''}`;
}

export function everSet({ response, replaced }: HookContext, name: 'vary' | 'link'): string {
  return `${replaced[name]},${headerOf(response, name) ?? ''}`.replace(/^,+|,+$/g, '');
}

/** The headers that the app and Next have set, and that ours are merged with. */
export type AppHeaders = { vary: string; link: string; 'cache-control': string | undefined };

export function appHeadersOf(context: HookContext): AppHeaders {
  const cacheControl = headerOf(context.response, 'cache-control');
  return { vary: everSet(context, 'vary'), link: everSet(context, 'link'), 'cache-control': cacheControl };
}

/** `ours`, with `theirs` worked in. Our Cache-Control, if any, replaces Next's default. */
export function merged(context: HookContext, ours: HeaderMap, theirs: AppHeaders = appHeadersOf(context)): HeaderMap {
  const isReplaced = ours['cache-control'] && isStaticDefault(theirs['cache-control'] ?? '');
  return mergeHeaders(ours, isReplaced ? { vary: theirs.vary, link: theirs.link } : theirs);
}

/** Turns off Next's compression for this response, by setting the request's Accept-Encoding to `identity`. */
export function takeOverEncoding(response: ServerResponse): void {
  const { headers } = response.req;
  if (headers['accept-encoding'] && !response.hasHeader('content-encoding')) headers['accept-encoding'] = 'identity';
}

/** Sets headers. `Vary` is capitalised as Next's compression does, so that the fast path sends identical bytes. */
export function setFields(response: ServerResponse, headers: HeaderMap): void {
  setAll(response, headers);
  if (headers.vary) response.setHeader('Vary', headers.vary);
}
