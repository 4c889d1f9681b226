import type { NextFetchEvent, NextRequest } from 'next/server.js';
import type { Site } from '../../http/site.js';
import { AppMap } from '../../routing/app-map.js';
import { compileMatcher } from '../../routing/matcher.js';
import type { AppRoutes, Matcher } from '../../store/types.js';
import { requestAt, urlAt } from './request-at.js';
import { ConfigRoutes } from './rules/config-routes.js';

type AppResult = Response | null | undefined | void;

export interface MiddlewareOptions {
  /** The app's own middleware. Whichever format is requested, it receives a request for the page's HTML. */
  // Written as a method so that wrappers with a narrower request type, such as Auth.js's, fit.
  middleware?(request: NextRequest, event: NextFetchEvent): AppResult | Promise<AppResult>;
  /** The `config.matcher` that `middleware` had. Default: it runs on every request. */
  matcher?: Matcher;
  /**
   * Runs `middleware` once, for the requested URL, and passes a browser's request to it unchanged. By default it runs
   * for each URL of a page that has a source, so that a guard on `/x` also covers `/de/x`.
   */
  runOnce?: boolean;
}

/** The app's routing: its routes, the redirects and rewrites of its next.config, and its own middleware. */
export class App extends AppMap {
  readonly configRoutes: ConfigRoutes;
  private readonly matcher: ReturnType<typeof compileMatcher>;

  constructor(
    site: Site,
    routes: AppRoutes,
    readonly options: MiddlewareOptions,
  ) {
    super(site, routes);
    this.configRoutes = new ConfigRoutes(this);
    this.matcher = compileMatcher(options.matcher);
  }

  /** Whether the app has no middleware, and no redirect or rewrite that runs before its routes. */
  get isOpen(): boolean {
    return !this.options.middleware && this.configRoutes.isEmpty;
  }

  /**
   * Whether the app alone decides how the HTML at its own URLs is cached. Middleware that is wired without `runOnce`
   * relies on us to keep a guarded page private.
   */
  get cachesOwnHtml(): boolean {
    return this.options.runOnce === true || (!this.options.middleware && !this.routes.wrapped);
  }

  /** A copy of the request with `href` as its path, and with `changes` to its headers. */
  at(request: NextRequest, href: string, changes?: Record<string, string>): NextRequest {
    return requestAt(this.site, this.routes.locales, request, urlAt(request, href), changes);
  }

  /**
   * Whether the app's middleware runs for the request. With `anyone`, the matcher's `has` and `missing` are ignored.
   */
  matches(request: NextRequest, anyone: boolean = false): boolean {
    return this.options.middleware !== undefined && this.matcher(request, anyone);
  }

  /** Whether two readers could be treated differently at the request's URL. */
  mayGuard(request: NextRequest): boolean {
    return this.matches(request, true) || this.configRoutes.depends(request);
  }
}
