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
 * What the hook sees of a request and Next hides from middleware: that Next's router sent it, or that its URL starts
 * with the default language of `i18n`.
 */
export type HookNote = 'navigation' | 'prefixed';

/** Carries a plan: on the middleware's response for the hook, on the rewritten request for the route handler. */
export const PLAN_HEADER = 'x-negotiate-plan';

/** A request header that lets the fallback rewrite send a URL with no route to the handler, for a negotiated 404. */
export const MISS_HEADER = 'x-negotiate-miss';

/** A request header with the URL's path, which Next tells neither its 404 page nor the target of a fallback rewrite. */
export const PATH_HEADER = 'x-negotiate-path';

/** The headers that both the app and negotiation have a say in. */
export const SHARED_HEADERS = ['vary', 'link', 'cache-control'];

/**
 * A request header that holds the hook's token: we are asking the app for a page's HTML. Nothing is negotiated, so
 * such a request never leads to another.
 */
export const INTERNAL_HEADER = 'x-negotiate-internal';

/** On such a request, the tenant's host that it is for, where the platform routes by `Host` and so cannot be sent that. */
export const TENANT_HEADER = 'x-negotiate-tenant';

/** A request header that holds the hook's token: an MCP tool asks for a page's markdown, and must reach only a page. */
export const MCP_HEADER = 'x-negotiate-mcp';

/** On the answer to our request for HTML, a `RouteInfo` as percent-encoded JSON. */
export const ROUTE_INFO_HEADER = 'x-negotiate-route';

/** What the middleware knows of a request that the app's guards have let through. */
export interface RouteInfo {
  /** The path that goes on to Next's router. */
  route?: string;
  /** Whether the app has any route for it. */
  routed: boolean;
  /** Whether two readers could be treated differently on the way there. */
  mayBeGuarded: boolean;
}

export function encodeRouteInfo(info: RouteInfo): string {
  return encodeURIComponent(JSON.stringify(info));
}

/** How to fetch a page's HTML from the app. */
interface HtmlSource {
  /** The root-relative URL of its HTML, with the query. */
  href: string;
  /** The suffix that a redirect is to keep. */
  suffix: string;
  /** This request is treated unlike others, so what the build learned does not count. */
  skipsRecord?: boolean;
  /** The signed `MiddlewareResult` for `href`, if the app's middleware has run for it. */
  middlewareResult?: string;
}

/** A source's page. It is HTML only where that has to be fetched from the page's own URL. */
export interface VariantSubject extends HtmlSource {
  kind: 'variant';
  path: string;
  locale: string;
  format: FormatId;
}

/** What is made from the HTML of a page that has no source. `format` is the best one where `suffix` asks for a 300. */
export interface DerivedSubject extends HtmlSource, OwnPage {
  kind: 'derived';
  format: FormatId;
  route?: string;
  /** For a suffix URL: its own reading, should the app have no page without the suffix. */
  literal?: { path: string; href: string; format: FormatId };
}

/** What the hook or the route handler sends. */
export type StoredSubject = VariantSubject | DerivedSubject | { kind: 'file'; path: string };

/** HTML, which Next renders. */
export interface PageSubject {
  kind: 'page';
  path: string;
  locale: string;
  /** The app would have sent this page at this URL without us, so its Cache-Control is left as it is. */
  isAppsOwn?: boolean;
  /** For a page that has no source: its query. */
  search?: string;
}

export type Subject =
  | StoredSubject
  | PageSubject
  /** The middleware's own short answer, or Next's router talking to a page. */
  | { kind: 'notice' | 'navigation' }
  /** One of the app's own routes, or none. */
  | { kind: 'foreign' };

/** The middleware's decision, as the code that writes the response needs it. */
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
 * Two parts of the build's secret. Pages can read the hook's token, so it must not be enough to write a plan. The rest
 * of the secret is never sent anywhere, which makes the whole of it fit to sign with.
 */
export function tokensOf(secret: string): { hook: string; plan: string } {
  const third = Math.floor(secret.length / 3);
  return { hook: secret.slice(0, third), plan: secret.slice(third, 2 * third) };
}

/** Takes as long whichever character differs. */
export function startsWithToken(text: string, token: string): boolean {
  let difference = 0;
  for (let at = 0; at < token.length; at++) difference |= token.charCodeAt(at) ^ text.charCodeAt(at);
  return difference === 0;
}

/** `undefined` unless this build's hook wrote `header`. */
export function readHookNotes(header: string | null, token: string): HookNote[] | undefined {
  return header && startsWithToken(header, token) ? (header.split(';').slice(1) as HookNote[]) : undefined;
}

export function encodePlan(plan: Plan, token: string): string {
  const escape = (char: string): string => '\\u' + char.charCodeAt(0).toString(16).padStart(4, '0');
  return token + JSON.stringify(plan).replace(/[^ -~]/g, escape);
}

/** `undefined` unless this build's middleware wrote `header`. */
export function decodePlan(header: unknown, token: string): Plan | undefined {
  const isOurs = typeof header === 'string' && startsWithToken(header, token);
  return isOurs ? (JSON.parse(header.slice(token.length)) as Plan) : undefined;
}
