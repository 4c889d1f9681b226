import { NextResponse, type NextFetchEvent, type NextRequest } from 'next/server.js';
import type { Site } from '../../http/site.js';
import type { AppRoutes } from '../../store/types.js';
import { AppMap } from '../../routing/app-map.js';
import { requestAt, urlAt } from './request-at.js';
import { compileMatcher, type Matcher } from './rules/matcher.js';
import { ConfigRoutes } from './rules/config-routes.js';

type AppResult = Response | null | undefined | void;

export interface MiddlewareOptions {
  /** The app's own middleware. For any variant of a page it is shown a request for the page's own HTML. */
  // Written as a method so that wrappers with a narrower request type, such as Auth.js's, fit.
  middleware?(request: NextRequest, event: NextFetchEvent): AppResult | Promise<AppResult>;
  /** The `config.matcher` that `middleware` had. Default: it runs on every request. */
  matcher?: Matcher;
}

/** What stands between a URL and the app's routes: its next.config and its own middleware. */
export class App extends AppMap {
  readonly configRoutes: ConfigRoutes;
  private readonly matches: ReturnType<typeof compileMatcher>;

  constructor(
    site: Site,
    routes: AppRoutes,
    private readonly options: MiddlewareOptions,
  ) {
    super(site, routes);
    this.configRoutes = new ConfigRoutes(this);
    this.matches = compileMatcher(options.matcher);
  }

  /** Whether nothing but Next's own routing stands there. */
  get isOpen(): boolean {
    return !this.options.middleware && this.configRoutes.isEmpty;
  }

  /** The request as if it had asked for `href`. */
  at(request: NextRequest, href: string, changes?: Record<string, string>): NextRequest {
    return requestAt(this.site, this.routes.locales, request, urlAt(request, href), changes);
  }

  /** Runs the app's middleware. `undefined` if it has none, or its matcher leaves the request out. */
  async run(request: NextRequest, event: NextFetchEvent): Promise<Response | undefined> {
    const { middleware } = this.options;
    if (!middleware || !this.matches(request)) return undefined;
    return (await middleware(request, event)) ?? NextResponse.next();
  }

  /** For a URL that Next was not asked for, so that its redirects have not had their say. */
  async ask(request: NextRequest, event: NextFetchEvent): Promise<Response | undefined> {
    return this.configRoutes.redirect(request) ?? this.run(request, event);
  }

  /** Whether two readers could be treated differently at the request's URL. */
  mayGuard(request: NextRequest): boolean {
    return (this.options.middleware !== undefined && this.matches(request, true)) || this.configRoutes.depends(request);
  }
}
