import type { ErrorFormat } from '../http/accept.js';
import type { Coding } from '../http/encoding.js';
import type { FormatId } from '../http/formats.js';
import type { HeaderMap } from '../http/headers.js';
import type { OwnPage } from './own-page.js';

/**
 * A request header from the hook: it tells the middleware that this response is in the hook's hands. After the hook's
 * token may come a note: `NAVIGATION_NOTE`, or the encoded path of the page if the hook can send its HTML.
 */
export const HOOK_HEADER = 'x-negotiate-hook';

export const NAVIGATION_NOTE = ';navigation';

/** A request header from the hook: the URL, as the client wrote it, starts with the default language. */
export const PREFIXED_HEADER = 'x-negotiate-prefixed';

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

/** On the answer to that, a `Seen` as percent-encoded JSON. */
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

/** How to ask the app about a page. */
interface Inquiry {
  /** The root-relative URL of its HTML, with the query. */
  href: string;
  /** The suffix that a redirect is to keep. */
  suffix: string;
  /** This request is treated unlike others, so what the build learned does not count. */
  skipsRecord?: boolean;
}

/** A source's page. It is HTML only where that has to be fetched from the page's own URL. */
export interface VariantSubject extends Inquiry {
  kind: 'variant';
  path: string;
  locale: string;
  format: FormatId;
}

/** What is made from the HTML of a page that has no source. `format` is the best one where `suffix` asks for a 300. */
export interface DerivedSubject extends Inquiry, OwnPage {
  kind: 'derived';
  format: FormatId;
  route?: string;
  /** For a suffix URL: its own reading, should the app have no page without the suffix. */
  literal?: { path: string; href: string; format: FormatId };
}

/** What the hook or the route handler sends. */
export type StoredSubject = VariantSubject | DerivedSubject | { kind: 'file'; path: string };

/** HTML. Next renders it, unless the hook has it `packed`. */
export interface PageSubject {
  kind: 'page';
  path: string;
  locale: string;
  packed: boolean;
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
}

export function isStored(subject: Subject): subject is StoredSubject {
  return subject.kind === 'variant' || subject.kind === 'derived' || subject.kind === 'file';
}

/** Whether the hook has the body, so that the middleware need only give it an empty answer to replace. */
export function isSentByHook(subject: Subject): boolean {
  return isStored(subject) || (subject.kind === 'page' && subject.packed);
}

/**
 * The two halves of the build's secret. The hook's mark is on every request, where the app or an upstream server
 * can read it, so it must not be enough to write a plan.
 */
export function tokensOf(secret: string): { hook: string; plan: string } {
  const half = Math.floor(secret.length / 2);
  return { hook: secret.slice(0, half), plan: secret.slice(half) };
}

export function encodePlan(plan: Plan, token: string): string {
  const escape = (char: string): string => '\\u' + char.charCodeAt(0).toString(16).padStart(4, '0');
  return token + JSON.stringify(plan).replace(/[^ -~]/g, escape);
}

/** `undefined` unless this build's middleware wrote `header`. */
export function decodePlan(header: unknown, token: string): Plan | undefined {
  if (typeof header !== 'string') return undefined;
  let difference = 0;
  for (let at = 0; at < token.length; at++) difference |= token.charCodeAt(at) ^ header.charCodeAt(at);
  return difference === 0 ? (JSON.parse(header.slice(token.length)) as Plan) : undefined;
}
