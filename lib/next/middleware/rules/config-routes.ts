import type { NextRequest } from 'next/server.js';
import type { RouteRule } from '../../../store/types.js';
import type { AppMap } from '../../../routing/app-map.js';
import type { Route } from '../../../routing/route-table.js';
import { requestAt } from '../request-at.js';
import { compileRule, type CompiledRule } from './rule.js';

type Move = RouteRule & CompiledRule;

/** The route that Next resolves a request to. */
export interface ResolvedRoute {
  route: Route | undefined;
  /** The last rewrite that applied. */
  via?: CompiledRule;
  /** The URL that the rewrites have led to. */
  url?: string;
}

const ELSEWHERE: Route = { kind: 'own', dynamic: true };

/** Evaluates the redirects and rewrites of the app's next.config, for URLs other than the one that Next is routing. */
export class ConfigRoutes {
  private readonly redirects: Move[];
  private readonly rewrites: Record<'beforeFiles' | 'afterFiles' | 'fallback', Move[]>;
  private readonly conditional: Move[];

  constructor(private readonly map: AppMap) {
    const compile = (configRoutes: RouteRule[]): Move[] =>
      configRoutes.map((move) => ({ ...move, ...compileRule(move) }));
    const { beforeFiles, afterFiles, fallback } = map.routes.rewrites;
    this.redirects = compile(map.routes.redirects);
    this.rewrites = { beforeFiles: compile(beforeFiles), afterFiles: compile(afterFiles), fallback: compile(fallback) };
    const all = [this.redirects, ...Object.values(this.rewrites)].flat();
    this.conditional = all.filter(({ has, missing }) => has?.length || missing?.length);
  }

  get isEmpty(): boolean {
    return [this.redirects, this.rewrites.beforeFiles, this.rewrites.afterFiles].every(
      (configRoutes) => configRoutes.length === 0,
    );
  }

  /** Whether a rule with `has` or `missing` covers the URL, so that the outcome may differ between requests. */
  depends(request: NextRequest): boolean {
    return this.conditional.some((move) => move.covers(request));
  }

  redirect(request: NextRequest): Response | undefined {
    for (const move of this.redirects) {
      const url = this.destinationOf(move, request);
      const status = move.statusCode ?? (move.permanent ? 308 : 307);
      if (url) return new Response(null, { status, headers: { location: url.href } });
    }
    return undefined;
  }

  /** Whether a `beforeFiles` or `afterFiles` rewrite matches `request` but would not match `routed`. */
  rewritesEarly(request: NextRequest, routed: NextRequest): boolean {
    const { beforeFiles, afterFiles } = this.rewrites;
    return [...beforeFiles, ...afterFiles].some((move) => move.apply(request) && !move.covers(routed));
  }

  /**
   * Resolves the route in Next's order: `beforeFiles`, files and static routes, `afterFiles`, dynamic routes,
   * `fallback`.
   */
  follow(request: NextRequest): ResolvedRoute {
    let [current, via]: [NextRequest, Move?] = [request];
    const routeHere = (): Route | undefined => {
      const url = new URL(current.url);
      return current === request || url.origin === new URL(request.url).origin
        ? this.map.routeAt(url.pathname)
        : ELSEWHERE;
    };
    const take = (move: Move): boolean => {
      const url = this.destinationOf(move, current);
      if (url) [current, via] = [requestAt(this.map.site, this.map.routes.locales, current, url), move];
      return url !== undefined;
    };
    const arrives = (configRoutes: Move[]): boolean => configRoutes.some((move) => take(move) && routeHere());

    this.rewrites.beforeFiles.forEach(take);
    const early = routeHere();
    if (early === ELSEWHERE || early?.dynamic === false) return { route: early, via, url: current.url };
    if (!arrives(this.rewrites.afterFiles) && !routeHere()) arrives(this.rewrites.fallback);
    return { route: routeHere(), via, url: current.url };
  }

  private destinationOf(move: Move, request: NextRequest): URL | undefined {
    const filled = move.apply(request)?.(move.destination);
    if (filled === undefined) return undefined;
    const { basePath, locale, defaultLocale, searchParams } = request.nextUrl;
    const language = move.locale !== false && locale && locale !== defaultLocale ? `/${locale}` : '';
    const within = (move.basePath === false ? '' : basePath) + language + filled;
    // An empty parameter leaves a double slash, which is collapsed.
    const text = filled.startsWith('/') ? within.replace(/\/{2,}/g, '/') : filled;
    if (!URL.canParse(text, request.url)) return undefined;
    const url = new URL(text, request.url);
    if (!this.map.site.trailingSlash && !move.destination.endsWith('/'))
      url.pathname = url.pathname.replace(/(.)\/$/, '$1');
    const own = new Set(url.searchParams.keys());
    for (const [name, value] of searchParams) if (!own.has(name)) url.searchParams.append(name, value);
    return url;
  }
}
