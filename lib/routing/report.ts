import { FORMATS, type FormatId } from '../http/formats.js';
import type { ReadHeader } from '../http/request.js';
import { publicUrl } from '../http/urls.js';

/** Which variant a response is. A redirect, and an index in XML, have no `format`. */
export interface SentVariant {
  format?: FormatId;
  language?: string;
  /** The content coding, such as `br` or `identity`. */
  coding?: string;
  /** For markdown. */
  tokens?: number;
}

/** One reader's request, and how it was answered. */
export interface ResponseEvent extends SentVariant {
  kind: 'page' | 'index' | 'mcp';
  method: string;
  /** Absolute, under `siteUrl`. */
  url: string;
  /** The request's, by lower-case name. They include its cookies. */
  headers: Record<string, string | string[] | undefined>;
  /** Without the hook we do not see the HTML that Next sends, so its event has neither `status` nor `bytes`. */
  status?: number;
  /** The size of the body, after compression. */
  bytes?: number;
  durationMs: number;
  /** The messages of an MCP request. */
  calls?: { method: string; tool?: string; arguments?: unknown }[];
}

export type OnResponse = (event: ResponseEvent) => unknown;

const CALLBACK = Symbol.for('next-negotiate.onResponse');

/** Next bundles instrumentation, the middleware and each route separately, so the callback is kept in a global. */
const shared = globalThis as { [CALLBACK]?: OnResponse };

const OUR_HEADERS = /^x-(negotiate|middleware)-/;

export function setCallback(callback: OnResponse): void {
  shared[CALLBACK] = callback;
}

export function hasCallback(): boolean {
  return shared[CALLBACK] !== undefined;
}

function logFailure(error: unknown): void {
  console.error('next-negotiate: onResponse failed.', error);
}

/** Calls the app's callback. It neither throws nor rejects. */
export function report(event: ResponseEvent): Promise<unknown> | undefined {
  try {
    const result = shared[CALLBACK]?.({ ...event, url: publicUrl(event.url) });
    return result === undefined ? undefined : Promise.resolve(result).catch(logFailure);
  } catch (error) {
    return void logFailure(error);
  }
}

/** The event for a request that has just been answered as `sent` says. `started` is from `performance.now()`. */
export function eventOf(
  kind: ResponseEvent['kind'],
  url: string,
  { method = 'GET', headers }: { method?: string; headers: ResponseEvent['headers'] },
  started: number,
  sent: SentVariant & Pick<ResponseEvent, 'status' | 'bytes'>,
): ResponseEvent {
  const bytes = method === 'HEAD' || sent.status === 304 ? 0 : sent.bytes;
  return { kind, method, url, headers, ...sent, bytes, durationMs: performance.now() - started };
}

/** The request's headers without those that we and Next add. */
export function readersHeaders(headers: Headers): ResponseEvent['headers'] {
  return Object.fromEntries([...headers].filter(([name]) => !OUR_HEADERS.test(name)));
}

/** Reads a response's headers. A 304 has no `Content-Type`, but names its format in `Content-Location`. */
export function variantOf(header: ReadHeader): SentVariant {
  const tokens = header('x-markdown-tokens');
  // Markdown may be labelled as plain text.
  const type = tokens ? 'text/markdown' : header('content-type')?.split(';', 1)[0]!.replace('problem+', '');
  const location = header('content-location')?.split('?', 1)[0];
  const format = FORMATS.find((each) => (type ? each.mediaType === type : location?.endsWith(each.suffix)));
  return {
    format: format?.id,
    language: header('content-language') ?? undefined,
    coding: header('content-encoding') ?? 'identity',
    tokens: tokens ? Number(tokens) : undefined,
  };
}
