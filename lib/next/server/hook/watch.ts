import type { IncomingMessage, OutgoingHttpHeader, ServerResponse } from 'node:http';
import { readConditions } from '../../../http/conditional.js';
import type { Notice } from '../../../http/notice.js';
import { resolveTarget } from '../../../http/target.js';
import { AppMap } from '../../../routing/app-map.js';
import { AS_MARKDOWN, compileNextMatcher, type ReachesMiddleware } from '../../../routing/next-matcher.js';
import {
  decodePlan,
  HOOK_HEADER,
  INTERNAL_HEADER,
  isStored,
  PATH_HEADER,
  PLAN_HEADER,
  tokensOf,
  type HookNote,
  type Plan,
} from '../../../routing/plan.js';
import { renderedPathOf } from '../../../next-internals/quirks.js';
import { isInScope, isRead } from '../../../routing/scope.js';
import type { Manifest } from '../../../store/types.js';
import { byPathname, pathnameOf } from '../by-pathname.js';
import { noteReplaced, type HookContext } from './context.js';
import { intercept } from './intercept.js';
import { HtmlPlanner, type HtmlPlan } from './plan-html.js';
import { needsStart, prepareResponse } from './prepare-response.js';
import { skipPipe } from './skip-pipe.js';

/** What the hook loads from the build's output. */
export type Built = Pick<HookContext, 'store' | 'pack' | 'refused' | 'prerenderRecord'>;

/**
 * Defines a non-enumerable request header. Next's router reads headers by name, so our `headers()` rules see it, but
 * the app gets only enumerable ones.
 */
const UNLISTED = { value: '1', enumerable: false, configurable: true, writable: true };

/**
 * Turns the request into an unconditional GET, so that Next writes the page and the hook can answer HEAD and
 * If-None-Match itself. Node still knows to send no body for HEAD.
 */
function requestWholePage(request: IncomingMessage): void {
  request.method = 'GET';
  delete request.headers['if-none-match'];
  delete request.headers['if-modified-since'];
}

/** Whether a response whose ETag or Content-Type is being set is a page's HTML, as far as can be told by now. */
function mayBeHtmlPage(response: ServerResponse, contentType: unknown): boolean {
  return response.statusCode === 200 && String(contentType ?? 'text/html').startsWith('text/html');
}

/** Watches the responses of a Node server, and finishes those that are a page or one of its formats. */
export class ResponseWatcher {
  readonly map: AppMap;
  readonly reachesMiddleware: ReachesMiddleware;
  readonly tokens: ReturnType<typeof tokensOf>;
  private readonly planner: HtmlPlanner;
  private readonly isAppsAlone = byPathname((pathname) => this.neverNegotiates(pathname));
  private readonly isOwnRoute = byPathname((pathname) => this.map.routeAt(pathname)?.kind === 'own');

  constructor(
    { site, routes, secret, version }: Manifest,
    private readonly built: Built,
  ) {
    this.map = new AppMap(site, routes);
    this.reachesMiddleware = compileNextMatcher(this.map);
    this.planner = new HtmlPlanner(this.map, this.reachesMiddleware, version);
    this.tokens = tokensOf(secret);
  }

  createContext(
    response: ServerResponse,
    plan: Plan,
    replaced: HookContext['replaced'],
    pathname: string,
    notice?: Notice,
  ): HookContext {
    const { headers, method } = response.req;
    const conditions = readConditions((name) => headers[name] as string | undefined, method);
    // A spread here would cost a cached page more than 1% of its rate.
    const { store, pack, refused, prerenderRecord } = this.built;
    const [map, token] = [this.map, this.tokens.hook];
    return {
      store,
      pack,
      refused,
      prerenderRecord,
      response,
      plan,
      replaced,
      conditions,
      pathname,
      map,
      token,
      notice,
    };
  }

  /** Whether the request is one that the hook has no part in, such as an upload, an API call or a public file. */
  ignores({ method, url }: IncomingMessage): boolean {
    return !isRead(method) || this.isAppsAlone(pathnameOf(url));
  }

  private neverNegotiates(pathname: string): boolean {
    const { map } = this;
    if (pathname.startsWith(`${map.site.basePath}/_next/`)) return true;
    if (map.routeAt(pathname)?.kind !== 'own' || resolveTarget(map.site, pathname).kind !== 'foreign') return false;
    const isOutOfScope = map.routes.runOnce && !isInScope(map, 'GET', pathname, AS_MARKDOWN);
    return isOutOfScope || !this.reachesMiddleware(pathname, '');
  }

  /**
   * Starts watching the response to a request that is not ignored. It is left unchanged until the middleware sends a
   * plan or Next starts to send a page.
   */
  watch(response: ServerResponse): void {
    const { url = '', method, headers } = response.req;
    const { routes } = this.map;
    const pathname = pathnameOf(url);
    const search = url.slice(pathname.length);
    const header = (name: string): string | undefined => headers[name] as string | undefined;
    const isMarked =
      (!routes.runOnce || isInScope(this.map, method!, pathname, header)) &&
      this.reachesMiddleware(pathname, search, header);
    if (isMarked) headers[HOOK_HEADER] = [this.tokens.hook, ...this.notesFor(response.req)].join(';');
    else if (this.isOwnRoute(pathname)) return;
    else Object.defineProperty(headers, HOOK_HEADER, UNLISTED);
    if (routes.suggestsPages) headers[PATH_HEADER] = pathname;
    this.wrap(response, pathname, search);
  }

  private notesFor({ url = '', headers }: IncomingMessage): HookNote[] {
    const { basePath, locales, defaultLocale } = this.map.site;
    const prefix = `${basePath}/${locales[defaultLocale]}`.toLowerCase();
    const isPrefixed = url.slice(0, prefix.length).toLowerCase() === prefix && '/?'.includes(url.charAt(prefix.length));
    return [...(headers.rsc === '1' ? ['navigation' as const] : []), ...(isPrefixed ? ['prefixed' as const] : [])];
  }

  /** `undefined` unless Next is rendering a page, or its 404, for a reader. */
  private planRendered(response: ServerResponse, pathname: string, search: string): HtmlPlan | undefined {
    const { headers } = response.req;
    const rendered = renderedPathOf(response.req);
    if (!rendered || headers[INTERNAL_HEADER] === this.tokens.hook) return undefined;
    if (this.isOwnRoute(rendered)) return undefined;
    try {
      return this.planner.plan(response, pathname, search, rendered);
    } catch (error) {
      console.error('next-negotiate: this page is sent as the app made it.', error);
      return undefined;
    }
  }

  private wrap(response: ServerResponse, pathname: string, search: string): void {
    const request = response.req;
    const replaced = { vary: '', link: '' };
    // Next 15 removes this header before it sends a prerendered page.
    const isNavigation = Boolean(request.headers.rsc);
    let context: HookContext | undefined;
    const begin = ({ plan, notice }: HtmlPlan): void => {
      const taken = (context = this.createContext(response, plan, replaced, pathname, notice));
      if (isStored(plan.subject)) skipPipe(response);
      intercept(
        response,
        (whole, start) => prepareResponse(taken, whole, start),
        () => needsStart(taken),
      );
    };

    const setHeader = response.setHeader;
    response.setHeader = (name: string, value: OutgoingHttpHeader | readonly string[]) => {
      noteReplaced(replaced, response, name);
      const key = name.toLowerCase();
      if (key === PLAN_HEADER) {
        const plan = decodePlan(value, this.tokens.plan);
        // Next copies middleware's response headers to the request, where a page or an upstream server would see it.
        delete request.headers[PLAN_HEADER];
        // Next runs the middleware again after a route declines a URL.
        if (plan && context) context.plan = plan;
        else if (plan) begin({ plan });
        return response;
      }
      // Next sets one of these after the app's code has run and before it checks the method, so the request can be
      // changed now.
      if (key === 'etag' || key === 'content-type') {
        const planned = context || isNavigation ? undefined : this.planRendered(response, pathname, search);
        if (planned) begin(planned);
        const isPage = context?.plan.subject.kind === 'page' && renderedPathOf(request);
        if (isPage && mayBeHtmlPage(response, key === 'etag' ? response.getHeader('content-type') : value))
          requestWholePage(request);
      }
      return setHeader.call(response, name, value);
    };
  }
}
