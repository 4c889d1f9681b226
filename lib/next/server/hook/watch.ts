import type { IncomingHttpHeaders, IncomingMessage, OutgoingHttpHeader, ServerResponse } from 'node:http';
import { LRUCache } from 'lru-cache';
import { memoize } from '../../../document/memoize.js';
import { readConditions } from '../../../http/conditional.js';
import { isUnder, settingsFor } from '../../../http/site.js';
import { resolveTarget } from '../../../http/target.js';
import { pathnameOf } from '../../../http/urls.js';
import { isNextsServer, renderedPathOf, REWRITE_HEADER } from '../../../next-internals/quirks.js';
import { AppRouter, AS_MARKDOWN, incomingAt } from '../../../routing/app-router.js';
import {
  HOOK_HEADER,
  isStored,
  PATH_HEADER,
  ROUTE_INFO_HEADER,
  type HookNote,
  type InternalRequest,
  type RouteInfo,
} from '../../../routing/plan.js';
import { planRequest, type Planned } from '../../../routing/planning.js';
import { isInScope, isRead } from '../../../routing/scope.js';
import { asHtml, hasCredentials, keptPrivate, settle } from '../../../routing/settle.js';
import type { Manifest } from '../../../store/types.js';
import { noteServer } from '../app/address.js';
import { noteReplaced, type HookContext } from './context.js';
import { intercept } from './intercept.js';
import { ResponseObserver } from './observe.js';
import { needsStart, prepareResponse } from './prepare-response.js';
import { askForHtml, incomingOf, renderedRouteOf, requestWholePage, withoutDotSegments } from './take.js';

/** What the hook loads from the build's output. */
export type Built = Pick<HookContext, 'store' | 'pack' | 'prerenderRecord'>;

/**
 * Defines a non-enumerable request header. Next's router reads headers by name, so our `headers()` rules see it, but
 * the app gets only enumerable ones.
 */
const UNLISTED = { value: '1', enumerable: false, configurable: true, writable: true };

const WATCHED = new RegExp(`^(etag|content-type|location|${REWRITE_HEADER}|${ROUTE_INFO_HEADER})$`);

/** A request for another format that the hook will answer. */
interface Taken {
  plan: Planned;
  /** The reader's headers, which Next and the app's middleware go on to change. */
  headers: IncomingHttpHeaders;
  method: string;
}

/** Whether a response whose ETag or Content-Type is being set is a page's HTML, as far as can be told by now. */
function mayBeHtmlPage(response: ServerResponse, contentType: unknown): boolean {
  return response.statusCode === 200 && String(contentType ?? 'text/html').startsWith('text/html');
}

/** Makes HTML that the app would not have sent at this URL private, if it may be for this reader alone. */
function forReader(plan: Planned, response: ServerResponse, sent: IncomingHttpHeaders, mayBeGuarded: boolean): Planned {
  const isPersonal =
    response.hasHeader('set-cookie') || (mayBeGuarded && hasCredentials((name) => sent[name]?.toString()));
  return isPersonal && plan.subject.kind !== 'foreign' ? { ...plan, headers: keptPrivate(plan.headers) } : plan;
}

/** Watches the responses of a Node server, and finishes those that are a page or one of its formats. */
export class ResponseWatcher {
  readonly map: AppRouter;
  readonly observer: ResponseObserver;
  private readonly htmlPlans = new LRUCache<string, Planned>({ max: 2000, maxSize: 2 ** 21 });
  /** The hook sees every request, and reading a pathname anew each time would cost a public file a tenth of its rate. */
  private readonly isAppsAlone = memoize((pathname) => this.neverNegotiates(pathname));
  private readonly isNonPage = memoize((pathname) => this.map.routeAt(pathname)?.kind === 'nonPage');

  constructor(
    readonly manifest: Manifest,
    readonly built: Built,
  ) {
    this.map = new AppRouter(manifest);
    this.observer = new ResponseObserver(this.map);
  }

  createContext(
    response: ServerResponse,
    plan: Planned,
    replaced: HookContext['replaced'],
    taken?: Taken,
  ): HookContext {
    const { headers: sent, method } = taken ?? response.req;
    const conditions = readConditions((name) => sent[name] as string | undefined, method);
    // A spread here would cost a cached page more than 1% of its rate.
    const { store, pack, prerenderRecord } = this.built;
    return { store, pack, prerenderRecord, response, plan, replaced, conditions, map: this.map, sent };
  }

  /** Whether the request is one that the hook has no part in, such as an upload, an API call or a public file. */
  ignores({ method, url }: IncomingMessage): boolean {
    return !isRead(method) || this.isAppsAlone(pathnameOf(url));
  }

  private neverNegotiates(pathname: string): boolean {
    const { map } = this;
    if (pathname.startsWith(`${map.site.basePath}/_next/`)) return true;
    const { kind, path } = resolveTarget(map.site, pathname);
    if (kind !== 'foreign') return false;
    if (!settingsFor(map.site.rules, path).negotiate) return true;
    return map.routeAt(pathname)?.kind === 'nonPage' && !isInScope(map, 'GET', pathname, AS_MARKDOWN);
  }

  /**
   * Starts watching the response to a request that is not ignored. A request for another format goes on to Next as one
   * for HTML. Any other is left unchanged until Next starts to send a page, as is one that Next has begun to route.
   */
  watch(response: ServerResponse, internal?: InternalRequest, isRouting: boolean = false): void {
    const { req: request } = response;
    const { url = '', method = '', headers } = request;
    const pathname = pathnameOf(url);
    const isOurs = internal !== undefined && internal.asks !== 'markdown';
    const mayNeedMiddleware = !isOurs && isInScope(this.map, method, pathname, (name) => headers[name]?.toString());
    const [taken, notes = []] = mayNeedMiddleware ? this.take(request, isRouting) : [];
    if (notes.length > 0 && this.map.matches('file', incomingOf(request))) headers[HOOK_HEADER] = notes.join(';');
    else if (!taken && this.isNonPage(pathname)) return void delete headers[HOOK_HEADER];
    else Object.defineProperty(headers, HOOK_HEADER, UNLISTED);
    if (isOurs) return;
    if (this.map.routes.suggestsPages && (!taken || taken.plan.error === 'html')) headers[PATH_HEADER] = pathname;
    this.wrap(response, url, taken, internal);
  }

  /** Takes a request for another format, and gives the notes for the middleware. */
  private take(request: IncomingMessage, isRouting: boolean): [Taken | undefined, HookNote[]] {
    const { map, manifest } = this;
    const { method = '', headers } = request;
    const incoming = withoutDotSegments(incomingOf(request));
    const navigation = headers.rsc === '1';
    const plan = planRequest(map, manifest.version, incoming, { navigation });
    const prefix = `${map.site.basePath}/${map.routes.locales[0]}`.toLowerCase();
    const notes: HookNote[] = isUnder(incoming.pathname.toLowerCase(), prefix) ? ['prefixed'] : [];
    if (navigation && plan.subject.kind !== 'file') return [undefined, [...notes, 'taken']];
    const isTaken =
      (isStored(plan.subject) || plan.ifMissing) &&
      // A custom server's own routes and guards must see the request as it came, so there the route handler answers.
      isNextsServer(request.socket) &&
      !isRouting &&
      !manifest.error &&
      // Next redirects such a path.
      !/\/\/|\\|\.\w+\/$/.test(incoming.pathname) &&
      map.matches('file', { ...incoming, header: AS_MARKDOWN });
    if (!isTaken) return [undefined, notes];
    const taken = { plan, headers: { ...headers }, method };
    return [taken, askForHtml(map, request, plan) ? [...notes, 'taken'] : notes];
  }

  /** The plan for the page, or the 404, that Next is rendering. `routeInfo` is set if our middleware has rewritten it. */
  private planHtml(response: ServerResponse, url: string, sent: IncomingHttpHeaders, routeInfo?: RouteInfo): Planned {
    const { map, manifest } = this;
    const { accept, 'accept-encoding': codings, rsc } = sent;
    const isRewritten = response.hasHeader(REWRITE_HEADER);
    const key = [url, renderedPathOf(response.req), !routeInfo, isRewritten, accept, codings, rsc].join('\n');
    let plan = this.htmlPlans.get(key);
    if (!plan) {
      const isAppsOwn = !routeInfo && !map.routes.wrapped;
      const rendered = { route: renderedRouteOf(map, response), isRewritten, isAppsOwn };
      const request = incomingAt(url, (name) => sent[name]?.toString());
      plan = planRequest(map, manifest.version, request, { rendered, navigation: Boolean(rsc) });
      this.htmlPlans.set(key, plan, { size: key.length });
    }
    return routeInfo || map.routes.wrapped ? forReader(plan, response, sent, routeInfo?.mayBeGuarded ?? true) : plan;
  }

  private wrap(response: ServerResponse, url: string, taken?: Taken, internal?: InternalRequest): void {
    const { map } = this;
    const request = response.req;
    const replaced = { vary: '', link: '' };
    // Next and the app's middleware go on to change the request's headers.
    const { accept, 'accept-encoding': codings, rsc, cookie, authorization } = request.headers;
    const sent = taken?.headers ?? { accept, 'accept-encoding': codings, rsc, cookie, authorization };
    let context: HookContext | undefined;
    let routeInfo: RouteInfo | undefined;
    const begin = (plan: Planned): HookContext => {
      const begun = this.createContext(response, plan, replaced, taken);
      begun.pagesOnly = internal?.pagesOnly;
      intercept(
        response,
        (whole, start) => prepareResponse(begun, whole, start),
        () => needsStart(begun),
      );
      return begun;
    };

    /** Next sets ETag or Content-Type after the app's code has run, and before it checks the method. */
    const beforePage = (contentType: unknown): void => {
      const rendered = renderedPathOf(request);
      if (!rendered || this.isNonPage(rendered)) return;
      if (!taken) context ??= begin(this.planHtml(response, url, sent, routeInfo));
      if (!mayBeHtmlPage(response, contentType) || !/^(page|variant|derived)$/.test(context!.plan.subject.kind)) return;
      requestWholePage(request);
      const html = taken && asHtml(settle(map, taken.plan, renderedRouteOf(map, response)));
      if (html) context!.plan = forReader(html, response, sent, html.mayBeGuarded!);
    };

    const setHeader = response.setHeader;
    response.setHeader = (name: string, value: OutgoingHttpHeader | readonly string[]) => {
      noteReplaced(replaced, response, name);
      const key = name.toLowerCase();
      if (!WATCHED.test(key) || context?.isSending) return setHeader.call(response, name, value);
      try {
        // Next's compression has wrapped the response by now, and the hook must be outside that.
        if (taken) context ??= begin(taken.plan);
        if (key === 'etag' || key === 'content-type')
          beforePage(key === 'etag' ? response.getHeader('content-type') : value);
        else if (key === REWRITE_HEADER) noteServer(request.socket);
        else if (key === ROUTE_INFO_HEADER) {
          // Next copies middleware's response headers to the request, where a page or an upstream server would see it.
          delete request.headers[key];
          routeInfo = JSON.parse(decodeURIComponent(String(value))) as RouteInfo;
          if (context) context.routeInfo = routeInfo;
          if (!internal) return response;
        }
      } catch (error) {
        console.error('next-negotiate: this page is sent as the app made it.', error);
      }
      return setHeader.call(response, name, value);
    };
  }
}
