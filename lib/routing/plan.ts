import type { ErrorFormat } from '../http/accept.js';
import type { Coding } from '../http/encoding.js';
import type { FormatId } from '../http/formats.js';
import type { HeaderMap } from '../http/headers.js';
import type { AppPage } from './app-page.js';

// No header here lets a request skip a guard. Every page's text comes from an ordinary request for its HTML.

/** A request header with the hook's notes, joined by semicolons. The middleware reads it only where a hook runs. */
export const HOOK_HEADER = 'x-negotiate-hook';

/**
 * `taken` says that the request needs no other format from the middleware: the hook will make it, or it is a client
 * navigation. `prefixed` says that its URL starts with the default `i18n` locale, which Next hides from middleware.
 */
export type HookNote = 'taken' | 'prefixed';

/** A request header with a signed `HandlerPlan`, from the middleware to the route handler. */
export const PLAN_HEADER = 'x-negotiate-plan';

/** A request header with a signed `InternalRequest`. The middleware removes it. */
export const INTERNAL_HEADER = 'x-negotiate-request';

/** A request header with the requested path, which Next does not pass to a 404 page. Our own requests have none. */
export const PATH_HEADER = 'x-negotiate-path';

/** A response header with a `RouteInfo` as percent-encoded JSON, for our own request or for the hook. */
export const ROUTE_INFO_HEADER = 'x-negotiate-route';

/** The response headers that both the app and negotiation set, so their values must be merged. */
export const SHARED_HEADERS = ['vary', 'link', 'cache-control'];

/** These say which variant a response is. On the HTML at its own URL the app's values stand, and elsewhere ours do. */
export const VARIANT_HEADERS = ['content-language', 'content-location'];

/** A request that the library sends to the app. */
export interface InternalRequest {
  /** The one URL for which this holds. */
  href: string;
  /** A page's HTML for a reader or for no one, whether the reader may have an index or asset, or a page's markdown. */
  asks: 'html' | 'anonymous' | 'file' | 'markdown';
  /** The reader's host, address and place, which a platform overwrites. */
  reader?: HeaderMap;
  /** It must not reach a route handler, a file or another server. */
  pagesOnly?: boolean;
}

/** What the middleware saw of a request. */
export interface RouteInfo {
  /** The path that Next's router gets. It is absent if the app's middleware answered, or sent a source elsewhere. */
  route?: string;
  /** Whether that leads to a page. */
  routed: boolean;
  /** Whether the app's middleware or a conditional rule matches the URL, so that access may differ between requests. */
  mayBeGuarded: boolean;
  /** The `Vary` of the app's middleware, which a page replaces. */
  vary?: string;
  /** The `X-Robots-Tag` of the app's middleware or next.config, as opposed to the platform's. */
  robots?: string;
}

export function encodeRouteInfo(info: RouteInfo): string {
  return encodeURIComponent(JSON.stringify(info));
}

/** How to ask the app for a page's HTML. */
interface HtmlSource {
  /** The root-relative URL of its HTML, as the reader spelled it, with the query. */
  href: string;
  /** The requested suffix, such as `.md`, which is added to a redirect's target. */
  suffix: string;
  /** Set if the prerender record does not apply, as in Draft Mode or under a spelling that the build did not try. */
  skipsRecord?: boolean;
}

/** A format of a source's page. The format is HTML only for a suffix URL. */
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
export interface DerivedSubject extends HtmlSource, AppPage {
  kind: 'derived';
  format: FormatId;
  /** The path that Next rendered. It is known once the app has answered. */
  route?: string;
  /** Set if no route is known for the URL. The app is then asked as the reader asked, since it may be no page. */
  asSent?: boolean;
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
  /** `notice` is a response of our own, such as a 406. `navigation` is a request from Next's client router. */
  | { kind: 'notice' | 'navigation' }
  /** A URL that is not negotiated: a route handler, a public file or a 404. */
  | { kind: 'foreign' };

/** What was decided for a request. */
export interface Plan {
  subject: Subject;
  /** The root-relative URL that the reader asked for. */
  href: string;
  headers: HeaderMap;
  codings: Coding[];
  error: ErrorFormat;
  /** The store version that the decision was made on. */
  version: string;
  /** Whether the app's middleware or a conditional rule matches a URL of the subject. If so, the app must be asked. */
  mayBeGuarded?: boolean;
}

export interface HandlerPlan extends Plan {
  /** Whether it is an MCP tool's request. */
  isOurs?: boolean;
}

export function isStored(subject: Subject): subject is StoredSubject {
  return subject.kind === 'variant' || subject.kind === 'derived' || subject.kind === 'file';
}
