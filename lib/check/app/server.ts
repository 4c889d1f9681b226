import { interruptionOf } from '../../html/index.js';
import { FORMATS, type FormatId } from '../../http/formats.js';
import { mediaTypeOf, request, type RawResponse, type RequestError, type RequestOptions } from '../../system/client.js';
import type { Served } from '../read/links.js';
import { error, mergeFindings, type Finding } from './report.js';

/** The running app. */
export interface Server {
  origin: string;
  /** Sent with every request: what a guard wants to see. */
  headers: Record<string, string>;
}

export interface Fetched {
  served: Partial<Record<FormatId, Served>>;
  /** The formats that were not served. */
  findings: Finding[];
  /** What a guard answered in place of the page. */
  refusal?: string;
}

const NO_ROUTE =
  'Give the app a route that renders this page. If a page or layout guards it, guard it in the middleware.';
const NO_HANDLER = "See that the middleware's matcher covers this path, and that the route handler is mounted.";

/** Asks the server for the path and query of `url`, whatever origin that names. */
export function requestPath(
  server: Server,
  url: URL,
  accept: string,
  locale: string,
  options?: RequestOptions,
): Promise<RawResponse | RequestError> {
  const headers = { ...server.headers, accept, 'accept-language': locale, 'accept-encoding': 'identity' };
  return request(server.origin + url.pathname + url.search, { ...options, headers }).catch((failure) => failure);
}

/** Whether a status is a guard's: a refusal, a 404 or a redirect. A private page may also get a login page. */
function isRefusal(status: number, isPrivate: boolean): boolean {
  return [401, 403, 404, 410].includes(status) || (status >= 300 && status < 400) || (isPrivate && status < 500);
}

/** Gets every format of a page from its one URL, as clients do. */
export async function fetchPage(server: Server, url: string, locale: string, isPrivate: boolean): Promise<Fetched> {
  const served: Fetched['served'] = {};
  const failures: { id: FormatId; got: string; isGuard?: boolean }[] = [];
  for (const { id, mediaType } of FORMATS) {
    const answer = await requestPath(server, new URL(url), mediaType, locale);
    if (answer instanceof Error) {
      failures.push({ id, got: answer.message });
      continue;
    }
    const type = mediaTypeOf(answer);
    const text = answer.body.toString();
    // A streamed page that redirects or is not found has already sent a 200, so its real status is read from its body.
    const streamed = answer.status === 200 && type === 'text/html' ? interruptionOf(text) : undefined;
    const status = streamed?.status || answer.status;
    const location = streamed?.location || answer.headers.location;
    const got = location ? `${status} to ${location}` : `${status} ${type}`.trim();
    if (status === 200 && type === mediaType) served[id] = { headers: answer.headers, text };
    else failures.push({ id, got, isGuard: isRefusal(status, isPrivate) });
  }
  // A guard that stops the HTML and lets another format through is a fault, not a reason to skip.
  if (failures.every(({ isGuard }) => isGuard) && Object.keys(served).every((id) => id === 'html'))
    return { served, findings: [], refusal: failures[0]!.got.replace(/^(\d+) \S+\/\S+$/, '$1') };
  const findings = failures.map(({ id, got }) =>
    error('unavailable', id, `the server answered ${got}`, id === 'html' ? NO_ROUTE : NO_HANDLER),
  );
  return { served, findings: mergeFindings(findings) };
}
