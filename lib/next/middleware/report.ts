import type { NextFetchEvent } from 'next/server.js';
import { ASSET_PREFIX, isUnder } from '../../http/site.js';
import { goesOn } from '../../next-internals/quirks.js';
import { hasCallback, readersHeaders, report, variantOf, type ResponseEvent } from '../../routing/report.js';
import { isRead } from '../../routing/scope.js';
import { annotateSpan } from '../../routing/tracing.js';
import { isToHandler, routeAfter, type Exchange } from './exchange.js';

/**
 * Where there is no hook, annotates the tracing span of a request for a page or an index, and calls `onResponse` unless
 * the route handler will.
 */
export function reportExchange(exchange: Exchange, response: Response, event: NextFetchEvent, started: number): void {
  const { request, url, plan, hooked } = exchange;
  const { site, decision } = plan;
  const { kind, path } = decision.target;
  const isIndex = kind === 'file' && !isUnder(path, ASSET_PREFIX);
  const isAppsAlone = plan.subject.kind === 'navigation' || plan.subject.kind === 'foreign';
  if (hooked || isAppsAlone || !isRead(request.method) || (kind !== 'page' && !isIndex)) return;
  const isPassedOn = goesOn(response) && !isToHandler(response);
  if (isPassedOn && site !== exchange.app.site && routeAfter(exchange, response)?.kind !== 'page') return;
  const language = plan.headers['content-language'];
  if (decision.outcome === 'variant') annotateSpan({ format: decision.format, language });
  if (!hasCallback() || isToHandler(response)) return;
  const sent = { ...variantOf((name) => response.headers.get(name)), status: response.status };
  const reported: ResponseEvent = {
    kind: isIndex ? 'index' : 'page',
    method: request.method,
    url: site.origin + url.pathname + url.search,
    headers: readersHeaders(request.headers),
    durationMs: Date.now() - started,
    ...(isPassedOn ? { format: 'html', language } : { ...sent, ...(!response.body && { bytes: 0 }) }),
  };
  event.waitUntil(new Promise((resolve) => setTimeout(() => resolve(report(reported)))));
}
