import type { ServerResponse } from 'node:http';
import type { Span } from '@opentelemetry/api';
import { memoize } from '../../../document/memoize.js';
import { ASSET_PREFIX, isUnder } from '../../../http/site.js';
import { resolveTarget } from '../../../http/target.js';
import { pageHref, pathnameOf } from '../../../http/urls.js';
import type { AppMap } from '../../../routing/app-map.js';
import { wholeIndexOf } from '../../../routing/app-page.js';
import { hasCallback, report, variantOf, eventOf, type SentVariant } from '../../../routing/report.js';
import { isRead } from '../../../routing/scope.js';
import { activeSpan, annotateSpan, hasTracer, recordSpan } from '../../../routing/tracing.js';
import { headerOf } from './context.js';

type Method = (...args: unknown[]) => unknown;

/** `unknown` is a URL with no route: a rewrite may make a page of it, and else it is a public file or a 404. */
type Kind = 'page' | 'index' | 'unknown' | 'other';

/** A response that is ready to be sent again. */
export interface Replay {
  /** Names and values in turn. Node does not keep these, so `variant` has what they say. */
  fields: string[];
  variant: SentVariant;
  body: Uint8Array;
}

function sizeOf(chunk: unknown, encoding: unknown): number {
  if (typeof chunk !== 'string') return chunk instanceof Uint8Array ? chunk.length : 0;
  return Buffer.byteLength(chunk, typeof encoding === 'string' ? (encoding as BufferEncoding) : undefined);
}

/**
 * Gives a function that returns the span that Next has for the whole request, if that is still open. Next sets its first
 * headers within that span, while a streamed page is written within one that has ended.
 */
function followRequestSpan(response: ServerResponse, isKnown: boolean): () => Span | undefined {
  const { setHeader } = response;
  let span: Span | undefined;
  response.setHeader = (name, value) => {
    if (!span?.isRecording()) span = activeSpan();
    setHeader.call(response, name, value);
    // For a cached page the span ends before the hook has chosen a coding, so it gets the rest as that is set.
    if (isKnown && span && /^content-(type|language)$/i.test(name))
      annotateSpan({ ...variantOf((each) => headerOf(response, each)), coding: undefined }, span);
    return response;
  };
  return () => (span?.isRecording() ? span : undefined);
}

/** Tells the app's callback and tracer of each request for a page or an index, whichever way it is answered. */
export class ResponseObserver {
  private readonly kindOf = memoize((pathname) => this.classify(pathname));

  constructor(private readonly map: AppMap) {}

  /** Call it before anything else wraps the response or changes the request, so that it sees what is on the wire. */
  observe(response: ServerResponse, known?: SentVariant): void {
    if (!hasCallback() && !hasTracer()) return;
    const { url = '', method = '' } = response.req;
    const kind = isRead(method) ? this.kindOf(pathnameOf(url)) : 'other';
    if (kind === 'other') return;
    const headers = { ...response.req.headers };
    if (headers.rsc) return;

    const started = performance.now();
    const target = response as unknown as Record<'writeHead' | 'write' | 'end', Method>;
    const { writeHead } = target;
    let variant: SentVariant | undefined;
    const requestSpan = hasTracer() ? followRequestSpan(response, kind !== 'unknown') : undefined;
    let hasSpan = false;
    let bytes = 0;
    const isReported = (): boolean =>
      kind !== 'unknown' || response.statusCode === 404 || response.hasHeader('content-location');
    target.writeHead = (...args) => {
      const result = writeHead.apply(response, args);
      variant = known ?? variantOf((name) => headerOf(response, name));
      hasSpan = isReported() && annotateSpan(variant, requestSpan?.());
      return result;
    };
    for (const name of ['write', 'end'] as const) {
      const send = target[name];
      target[name] = (chunk, encoding, done) => {
        bytes += sizeOf(chunk, encoding);
        return send.call(response, chunk, encoding, done);
      };
    }
    response.on('close', () => {
      if (!isReported()) return;
      const sent = { ...variant, status: variant && response.statusCode, bytes };
      const event = eventOf(
        kind === 'index' ? kind : 'page',
        this.map.site.origin + url,
        { method, headers },
        started,
        sent,
      );
      if (variant && !hasSpan && hasTracer()) recordSpan(event, url);
      void report(event);
    });
  }

  /** Sends a page whose headers and body are at hand, and reports it. That is cheaper than wrapping the response. */
  send(response: ServerResponse, { fields, variant, body }: Replay): void {
    if (hasTracer()) this.observe(response, variant);
    if (hasTracer() || !hasCallback()) return void response.writeHead(200, fields).end(body);
    const { req } = response;
    const started = performance.now();
    response.writeHead(200, fields).end(body);
    void report(
      eventOf('page', this.map.site.origin + req.url, req, started, { ...variant, status: 200, bytes: body.length }),
    );
  }

  private classify(pathname: string): Kind {
    const { map } = this;
    const { kind, path } = resolveTarget(map.site, pathname);
    if (kind === 'page') return 'page';
    if (kind === 'file') return isUnder(path, ASSET_PREFIX) ? 'other' : 'index';
    if (kind !== 'foreign' || map.routeAt(pathname)?.kind === 'nonPage') return 'other';
    if (wholeIndexOf(path)) return 'index';
    const withoutSuffix = pageHref(map.site, resolveTarget(map.bare, pathname).path);
    return map.routeAt(withoutSuffix)?.kind === 'page' ? 'page' : 'unknown';
  }
}
