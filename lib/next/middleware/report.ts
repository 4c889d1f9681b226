import type { NextFetchEvent } from 'next/server.js';
import { ASSET_PREFIX, HANDLER_PREFIX, isUnder } from '../../http/site.js';
import { goesOn, REWRITE_HEADER } from '../../next-internals/quirks.js';
import { hasCallback, readersHeaders, report, variantOf, type ResponseEvent } from '../../routing/report.js';
import { isRead } from '../../routing/scope.js';
import { annotateSpan } from '../../routing/tracing.js';
import type { Exchange } from './dispatch.js';

/**
 * Annotates the tracing span of a request for a page or an index. Without the hook it also calls `onResponse`, unless
 * the route handler will.
 */
export function reportExchange(exchange: Exchange, response: Response, event: NextFetchEvent, started: number): void {
  const { site, request, url, decision, plan, hooked } = exchange;
  const { kind, path } = decision.target;
  const isIndex = kind === 'file' && !isUnder(path, ASSET_PREFIX);
  if (!isRead(request.method) || plan.subject.kind === 'navigation' || (kind !== 'page' && !isIndex)) return;
  const language = plan.headers['content-language'];
  if (decision.outcome === 'variant') annotateSpan({ format: decision.format, language });
  if (hooked || !hasCallback() || response.headers.get(REWRITE_HEADER)?.includes(`${HANDLER_PREFIX}/`)) return;
  const answer: Partial<ResponseEvent> = goesOn(response)
    ? { format: 'html', language }
    : {
        ...variantOf((name) => response.headers.get(name)),
        status: response.status,
        ...(!response.body && { bytes: 0 }),
      };
  const reported: ResponseEvent = {
    kind: isIndex ? 'index' : 'page',
    method: request.method,
    url: site.origin + url.pathname + url.search,
    headers: readersHeaders(request.headers),
    durationMs: Date.now() - started,
    ...answer,
  };
  event.waitUntil(new Promise((resolve) => setTimeout(() => resolve(report(reported)))));
}
