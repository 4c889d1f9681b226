import type { ServerResponse } from 'node:http';
import type { Conditions } from '../../../http/conditional.js';
import { setAll, type HeaderMap } from '../../../http/headers.js';
import { mergeHeaders } from '../../../http/merge.js';
import type { Notice } from '../../../http/notice.js';
import type { AppMap } from '../../../routing/app-map.js';
import type { Pack } from '../../../store/pack.js';
import type { PrerenderRecord } from '../../../store/prerender-record.js';
import type { Store } from '../../../store/read.js';
import type { Plan } from '../../../routing/plan.js';
import { isStaticDefault } from '../../../routing/quirks.js';

/** A response that the middleware, or the hook itself, has a plan for. */
export interface HookContext {
  response: ServerResponse;
  plan: Plan;
  /** The values of these two headers that were set and then overwritten. */
  replaced: { vary: string; link: string };
  conditions: Conditions;
  /** The path of the request's URL, as it came. */
  pathname: string;
  map: AppMap;
  /** What to send in place of the page, if the reader accepts nothing that it has. */
  notice?: Notice;
  /** The pages that `postbuild` saw an anonymous visitor turned away from. */
  refused?: ReadonlySet<string>;
  prerenderRecord?: PrerenderRecord;
  /** The hook's token. */
  token: string;
  store(version: string): Promise<Store>;
  pack: Pack | undefined;
}

export function headerOf(response: ServerResponse, name: string): string | undefined {
  return response.getHeader(name)?.toString();
}

/** Call it before the header `name` is set: each layer of Next overwrites what the one before it set. */
export function noteReplaced(replaced: HookContext['replaced'], response: ServerResponse, name: string): void {
  const key = name.toLowerCase();
  if (key === 'vary' || key === 'link') replaced[key] += `,${response.getHeader(key) ?? ''}`;
}

export function everSet({ response, replaced }: HookContext, name: 'vary' | 'link'): string {
  return `${replaced[name]},${headerOf(response, name) ?? ''}`.replace(/^,+|,+$/g, '');
}

/** `ours`, with what the app and Next have set worked in. Our Cache-Control, if any, replaces Next's default. */
export function merged(context: HookContext, ours: HeaderMap): HeaderMap {
  const cacheControl = headerOf(context.response, 'cache-control');
  return mergeHeaders(ours, {
    vary: everSet(context, 'vary'),
    link: everSet(context, 'link'),
    'cache-control': ours['cache-control'] && isStaticDefault(cacheControl ?? '') ? undefined : cacheControl,
  });
}

/** Next's compression reads this header when the response starts, and must leave the bytes as they are. */
export function takeOverEncoding(response: ServerResponse): void {
  const { headers } = response.req;
  if (headers['accept-encoding'] && !response.hasHeader('content-encoding')) headers['accept-encoding'] = 'identity';
}

/** Next's compression respells `Vary` so, and a response must be the same whether or not it has passed there. */
export function setFields(response: ServerResponse, headers: HeaderMap): void {
  setAll(response, headers);
  if (headers.vary) response.setHeader('Vary', headers.vary);
}
