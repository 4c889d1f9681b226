import type { ErrorFormat } from '../http/accept.js';
import type { Coding } from '../http/encoding.js';
import type { FormatId } from '../http/formats.js';
import type { HeaderMap } from '../http/headers.js';
import type { OwnPage } from './own-page.js';

/**
 * A request header from the hook: it tells the middleware that the hook will finish this response. It holds the hook's
 * token, and then the hook's notes, each after a semicolon.
 */
export const HOOK_HEADER = 'x-negotiate-hook';

/**
 * Facts that the hook passes to the middleware, because Next hides them from it: that the request is a client
 * navigation, or that its URL starts with the default `i18n` locale.
 */
export type HookNote = 'navigation' | 'prefixed';

/** Carries a plan: on the middleware's response for the hook, on the rewritten request for the route handler. */
export const PLAN_HEADER = 'x-negotiate-plan';

/** A request header that lets the fallback rewrite send a URL with no route to the handler, for a negotiated 404. */
export const MISS_HEADER = 'x-negotiate-miss';

/**
 * A request header with the requested path, which Next passes neither to a 404 page nor to a fallback rewrite's target.
 */
export const PATH_HEADER = 'x-negotiate-path';

/** The response headers that both the app and negotiation set, so their values must be merged. */
export const SHARED_HEADERS = ['vary', 'link', 'cache-control'];

/** These say which variant a response is. On the HTML at its own URL the app's values stand, and elsewhere ours do. */
export const VARIANT_HEADERS = ['content-language', 'content-location'];

/**
 * A request header that marks our internal request for a page's HTML. It holds the hook's token. Such a request is not
 * negotiated, so it never causes another.
 */
export const INTERNAL_HEADER = 'x-negotiate-internal';

/**
 * A request header that marks an MCP tool's request for markdown, which may only reach a page. It holds the hook's
 * token.
 */
export const MCP_HEADER = 'x-negotiate-mcp';

/** On the answer to our request for HTML, a `RouteInfo` as percent-encoded JSON. */
export const ROUTE_INFO_HEADER = 'x-negotiate-route';

/** What the middleware knows of a request that the app's guards have let through. */
export interface RouteInfo {
  /** The path that Next's router gets, after any rewrite by middleware. */
  route?: string;
  /** Whether the app has any route for it. */
  routed: boolean;
  /** Whether the app's middleware or a conditional rule matches the URL, so that access may differ between requests. */
  mayBeGuarded: boolean;
}

export function encodeRouteInfo(info: RouteInfo): string {
  return encodeURIComponent(JSON.stringify(info));
}

/** How to fetch a page's HTML from the app. */
interface HtmlSource {
  /** The root-relative URL of its HTML, with the query. */
  href: string;
  /** The requested suffix, such as `.md`, which is added to a redirect's target. */
  suffix: string;
  /** Set if the prerender record does not apply to this request, as in Draft Mode. */
  skipsRecord?: boolean;
  /** The signed `MiddlewareResult` for `href`, if the app's middleware has run for it. */
  middlewareResult?: string;
}

/** A format of a source's page. The format is HTML only if that must be fetched from the page's own URL. */
export interface VariantSubject extends HtmlSource {
  kind: 'variant';
  path: string;
  locale: string;
  format: FormatId;
}

/**
 * A format that is converted from the HTML of one of the app's own pages. For a 300 response, `format` is the preferred
 * one.
 */
export interface DerivedSubject extends HtmlSource, OwnPage {
  kind: 'derived';
  format: FormatId;
  route?: string;
  /** For a suffix URL such as `/x.md`: the literal path to try if the app has no page at `/x`. */
  literal?: { path: string; href: string; format: FormatId };
}

/** A response that the hook or the route handler sends, and that Next does not render. */
export type StoredSubject = VariantSubject | DerivedSubject | { kind: 'file'; path: string };

/** HTML, which Next renders. */
export interface PageSubject {
  kind: 'page';
  path: string;
  locale: string;
  /** The app would have sent this page at this URL without us, so the headers that it set are left as they are. */
  isAppsOwn?: boolean;
  /** The query string. It is set only for one of the app's own pages. */
  search?: string;
}

export type Subject =
  | StoredSubject
  | PageSubject
  /**
   * `notice` is a response from the middleware itself, such as a 406. `navigation` is a request from Next's client
   * router.
   */
  | { kind: 'notice' | 'navigation' }
  /** A URL that is not negotiated: a route handler, a public file or a 404. */
  | { kind: 'foreign' };

/** What the middleware decided for a request. It is passed in a header to the hook or the route handler. */
export interface Plan {
  subject: Subject;
  headers: HeaderMap;
  codings: Coding[];
  error: ErrorFormat;
  /** The store version that the decision was made on. */
  version: string;
  /** For the route handler: the root-relative URL that the reader asked for. */
  href?: string;
}

export function isStored(subject: Subject): subject is StoredSubject {
  return subject.kind === 'variant' || subject.kind === 'derived' || subject.kind === 'file';
}

/**
 * Derives two tokens from the build's secret. Pages can read the hook's token, so plans need a separate one. The last
 * third is never sent anywhere, so the whole secret is safe to use as a signing key.
 */
export function tokensOf(secret: string): { hook: string; plan: string } {
  const third = Math.floor(secret.length / 3);
  return { hook: secret.slice(0, third), plan: secret.slice(third, 2 * third) };
}

/** Compares in constant time. */
export function startsWithToken(text: string, token: string): boolean {
  let difference = 0;
  for (let at = 0; at < token.length; at++) difference |= token.charCodeAt(at) ^ text.charCodeAt(at);
  return difference === 0;
}

/** Reads the hook's header. The result is `undefined` unless this build's hook wrote it. */
export function readHookNotes(header: string | null, token: string): HookNote[] | undefined {
  return header && startsWithToken(header, token) ? (header.split(';').slice(1) as HookNote[]) : undefined;
}

export function encodePlan(plan: Plan, token: string): string {
  const escape = (char: string): string => '\\u' + char.charCodeAt(0).toString(16).padStart(4, '0');
  return token + JSON.stringify(plan).replace(/[^ -~]/g, escape);
}

/** Reads a plan header. The result is `undefined` unless this build's middleware wrote it. */
export function decodePlan(header: unknown, token: string): Plan | undefined {
  const isOurs = typeof header === 'string' && startsWithToken(header, token);
  return isOurs ? (JSON.parse(header.slice(token.length)) as Plan) : undefined;
}
