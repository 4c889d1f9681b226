import { StyleSheetError, StyleSheetLoader } from '../../derive/style-sheets.js';
import { interruptionOf, type PageSheets } from '../../html/index.js';
import { FORMATS, type Format, type FormatId } from '../../http/formats.js';
import type { Addressing } from '../../http/site.js';
import { mediaTypeOf, request, RequestError, type RawResponse, type RequestOptions } from '../../system/client.js';
import { error, type Finding } from './finding.js';
import type { Served } from './subject.js';

/** The running app. */
export interface Server {
  origin: string;
  /** Sent with every request: what a guard wants to see. */
  headers: Record<string, string>;
}

export interface Fetched {
  served: Partial<Record<FormatId, Served>>;
  findings: Finding[];
  /** What a guard answered in place of the page. */
  refusal?: string;
}

/** Asks the server for the path and query of `url`, whatever origin that names. */
export function requestPath(
  server: Server,
  url: URL,
  accept: string,
  locale: string,
  options?: RequestOptions,
): Promise<RawResponse> {
  const headers = { ...server.headers, accept, 'accept-language': locale, 'accept-encoding': 'identity' };
  return request(server.origin + url.pathname + url.search, { ...options, headers });
}

function describe(answer: RawResponse | RequestError): string {
  if (answer instanceof RequestError) return answer.message;
  const { location } = answer.headers;
  return location ? `${answer.status} to ${location}` : `${answer.status} ${mediaTypeOf(answer)}`.trim();
}

/** A streamed page that redirects or is not found has already sent a 200, so its real status is read from its body. */
function withStreamedStatus(answer: RawResponse): RawResponse {
  const isPage = answer.status === 200 && mediaTypeOf(answer) === 'text/html';
  const { status, location } = (isPage && interruptionOf(String(answer.body))) || {};
  return status ? { ...answer, status, headers: { ...answer.headers, ...(location && { location }) } } : answer;
}

/** Whether a response is a guard's: a refusal, a 404 or a redirect. For a private page it may also be a login page. */
function isRefusal({ status }: RawResponse, isPrivate: boolean): boolean {
  return [401, 403, 404, 410].includes(status) || (status >= 300 && status < 400) || (isPrivate && status < 500);
}

/** Gets every format of a page from its one URL, as clients do. */
export async function fetchPage(server: Server, url: URL, locale: string, isPrivate: boolean): Promise<Fetched> {
  const fetched: Fetched = { served: {}, findings: [] };
  const failures: [Format, RawResponse | RequestError][] = [];
  for (const format of FORMATS) {
    const answer = await requestPath(server, url, format.mediaType, locale).then(
      withStreamedStatus,
      (failure: RequestError) => failure,
    );
    if (answer instanceof RequestError || answer.status !== 200 || mediaTypeOf(answer) !== format.mediaType) {
      failures.push([format, answer]);
    } else fetched.served[format.id] = { headers: answer.headers, text: answer.body.toString() };
  }
  const refused = failures.every(([, answer]) => !(answer instanceof RequestError) && isRefusal(answer, isPrivate));
  // A guard that stops the HTML and lets another format through is a fault, not a reason to skip.
  const leaks = Object.keys(fetched.served).some((id) => id !== 'html');
  if (refused && !leaks) return { ...fetched, refusal: describe(failures[0]![1]).replace(/^(\d+) \S+\/\S+$/, '$1') };
  fetched.findings = failures.map(([{ id }, answer]) => {
    const fix =
      id === 'html'
        ? 'Give the app a route that renders this page. If a page or layout guards it, guard it in the middleware.'
        : "See that the middleware's matcher covers this path, and that the route handler is mounted.";
    return error('unavailable', id, `the server answered ${describe(answer)}`, fix);
  });
  return fetched;
}

const loaders = new WeakMap<Server, StyleSheetLoader>();

/** The style sheets of the page at `url`, or else why one of them could not be had. */
export async function fetchSheets(
  server: Server,
  site: Addressing,
  url: string,
  html: string,
): Promise<PageSheets | Finding> {
  const loader = loaders.get(server) ?? loaders.set(server, new StyleSheetLoader(site)).get(server)!;
  const address = site.origin + new URL(url).pathname;
  try {
    return await loader.sheetsOf(html, address, (href) => request(server.origin + href, { headers: server.headers }));
  } catch (failure) {
    if (!(failure instanceof StyleSheetError)) throw failure;
    return error('unavailable', 'html', failure.message, "See that the server has the build's static files.");
  }
}
