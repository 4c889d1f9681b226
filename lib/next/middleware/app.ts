import type { NextFetchEvent, NextRequest } from 'next/server.js';
import type { Site } from '../../http/site.js';
import { AppMap } from '../../routing/app-map.js';
import { compileMatcher } from '../../routing/matcher.js';
import type { AppRoutes, Matcher } from '../../store/types.js';
import { requestAt, urlAt } from './request-at.js';
import { ConfigRoutes } from './rules/config-routes.js';

type AppResult = Response | null | undefined | void;

export interface MiddlewareOptions {
  /** The app's own middleware. For any variant of a page it is shown a request for the page's own HTML. */
  // Written as a method so that wrappers with a narrower request type, such as Auth.js's, fit.
  middleware?(request: NextRequest, event: NextFetchEvent): AppResult | Promise<AppResult>;
  /** The `config.matcher` that `middleware` had. Default: it runs on every request. */
  matcher?: Matcher;
  /**
   * Runs `middleware` once, for the URL that the reader named, and leaves a browser's request to it alone. Without
   * this it runs for each URL of a page that has a source, so that a guard on `/x` covers `/de/x` too.
   */
  runOnce?: boolean;
}

/** What stands between a URL and the app's routes: its next.config and its own middleware. */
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

  /** Whether nothing but Next's own routing stands there. */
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

  /** The request as if it had asked for `href`. */
  at(request: NextRequest, href: string, changes?: Record<string, string>): NextRequest {
    return requestAt(this.site, this.routes.locales, request, urlAt(request, href), changes);
  }

  /** Whether the app has middleware that runs for the request, or with `anyone` for some request to its URL. */
  matches(request: NextRequest, anyone: boolean = false): boolean {
    return this.options.middleware !== undefined && this.matcher(request, anyone);
  }

  /** Whether two readers could be treated differently at the request's URL. */
  mayGuard(request: NextRequest): boolean {
    return this.matches(request, true) || this.configRoutes.depends(request);
  }
}
