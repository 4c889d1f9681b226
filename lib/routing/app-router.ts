import type { ReadHeader } from '../http/request.js';
import { isUnder } from '../http/site.js';
import { pathnameOf, decodePercents } from '../http/urls.js';
import {
  fillDestination,
  fillHeader,
  matchEntries,
  matchRule,
  parsePathname,
  type Conditions,
  type MatchEntries,
} from '../next-internals/router.js';
import type { AppRule, Manifest, RouteRule } from '../store/types.js';
import { AppMap } from './app-map.js';
import type { Route } from './route-table.js';
import type { Field } from './router-rules.js';

/** A request, as the middleware, the hook and the build all can give it. */
export interface Incoming extends Conditions {
  method: string;
  /** Percent-encoded, with the base path. */
  pathname: string;
  /** The `i18n` locale of a pathname that has none, where that is not the config's default. */
  locale?: string;
}

/** Reads the headers of a typical request for markdown. */
export const AS_MARKDOWN: ReadHeader = (name) => (name === 'accept' ? 'text/markdown' : undefined);

/** A GET for a root-relative URL. */
export function incomingAt(href: string, header: ReadHeader = AS_MARKDOWN, method: string = 'GET'): Incoming {
  const pathname = pathnameOf(href);
  return { method, header, pathname, search: href.slice(pathname.length) };
}

/** Where next.config's rewrites take a request. */
export interface Rewritten {
  route: Route | undefined;
  /** Root-relative, unless it is on another server. */
  href: string;
  /** The last rewrite that applied. */
  via?: Compiled<RouteRule>;
}

type Compiled<Rule> = Rule & { match: ReturnType<typeof matchRule> };

export const ELSEWHERE: Route = { kind: 'nonPage', dynamic: true };

function compile<Rule extends AppRule>(rules: Rule[] = []): Compiled<Rule>[] {
  return rules.map((rule) => ({ ...rule, match: matchRule(rule) }));
}

/**
 * Applies the middleware's matcher and the rules of next.config to a request, with Next's own functions. It serves to
 * choose which request to put to the app, and whether one may be spared. What a reader gets is the app's answer.
 */
export class AppRouter extends AppMap {
  private readonly matchers: Record<'file' | 'app' | 'others', MatchEntries>;
  private readonly redirects: Compiled<RouteRule>[];
  private readonly rewrites: Record<'beforeFiles' | 'afterFiles' | 'fallback', Compiled<RouteRule>[]>;
  private readonly conditional: Compiled<RouteRule>[];
  private readonly headerRules;

  constructor({ site, routes, appHeaders }: Pick<Manifest, 'site' | 'routes' | 'appHeaders'>) {
    super(site, routes);
    const { matcher = [{ source: '', regexp: '' }], appMatcher = [] } = routes;
    const own = new Set(appMatcher.map((entry) => JSON.stringify(entry)));
    this.matchers = {
      file: matchEntries(matcher),
      app: matchEntries(appMatcher),
      others: matchEntries(matcher.filter((entry) => !own.has(JSON.stringify(entry)))),
    };
    const { beforeFiles, afterFiles, fallback } = routes.rewrites;
    this.redirects = compile(routes.redirects);
    this.rewrites = { beforeFiles: compile(beforeFiles), afterFiles: compile(afterFiles), fallback: compile(fallback) };
    const all = [this.redirects, ...Object.values(this.rewrites)].flat();
    this.conditional = all.filter(({ has, missing }) => has?.length || missing?.length);
    this.headerRules = compile(appHeaders);
  }

  /** The pathname that Next's router works on: a data URL is its page's, and with `i18n` it has a locale. */
  routerPathname(request: Incoming): string {
    return this.pathFor({ basePath: false, locale: false }, request) ?? request.pathname;
  }

  /**
   * Whether a matcher takes the request: the whole `config.matcher` of the middleware's file, the entries of the app's
   * own middleware, or the others. With `anyone`, `has` and `missing` are ignored.
   */
  matches(which: keyof AppRouter['matchers'], request: Incoming, anyone: boolean = false): boolean {
    const pathname = this.routerPathname(request);
    const [match, conditions] = [this.matchers[which], anyone ? undefined : request];
    return (
      match(pathname, conditions) || (pathname.includes('%') && match(decodePercents(pathname) ?? pathname, conditions))
    );
  }

  /** Whether middleware of the app's runs for anyone at the request's URL. */
  hasMiddlewareAt(request: Incoming): boolean {
    return this.routes.wrapped || this.matches('app', request, true);
  }

  /** Whether two readers could be treated differently at the request's URL. */
  mayGuard(request: Incoming): boolean {
    return this.hasMiddlewareAt(request) || this.conditional.some((rule) => this.covers(rule, request));
  }

  covers(rule: Compiled<AppRule>, request: Incoming): boolean {
    return Boolean(this.paramsOf(rule, request, true));
  }

  redirect(request: Incoming): { status: number; location: string } | undefined {
    for (const rule of this.redirects) {
      const location = this.destinationOf(rule, request, false);
      if (location) return { status: rule.statusCode ?? (rule.permanent ? 308 : 307), location };
    }
    return undefined;
  }

  /** Whether a `beforeFiles` or `afterFiles` rewrite matches `request` but would not match `routed`. */
  rewritesEarly(request: Incoming, routed: Incoming): boolean {
    const { beforeFiles, afterFiles } = this.rewrites;
    return [...beforeFiles, ...afterFiles].some((rule) => this.paramsOf(rule, request) && !this.covers(rule, routed));
  }

  /** In Next's order: `beforeFiles`, files and static routes, `afterFiles`, dynamic routes, `fallback`. */
  rewrite(request: Incoming): Rewritten {
    let result: Rewritten = { route: this.routeAt(request.pathname), href: request.pathname + request.search };
    const take = (rule: Compiled<RouteRule>): boolean => {
      const href =
        result.route !== ELSEWHERE &&
        this.destinationOf(rule, { ...request, ...incomingAt(result.href, request.header) }, true);
      if (href)
        result = { href, via: rule, route: href.startsWith('/') ? this.routeAt(incomingAt(href).pathname) : ELSEWHERE };
      return Boolean(href && result.route);
    };
    const { beforeFiles, afterFiles, fallback } = this.rewrites;
    beforeFiles.forEach(take);
    if (result.route?.dynamic !== false && !afterFiles.some(take) && !result.route) fallback.some(take);
    return result;
  }

  /** What the app's `headers()` in next.config give the request, in order. The rules that match `except` are left out. */
  headersFor(request: Incoming, except?: Incoming): Field[] {
    return this.headerRules.flatMap((rule) => {
      const params = this.paramsOf(rule, request);
      if (!params || (except && this.paramsOf(rule, except))) return [];
      return rule.headers.map(({ key, value }): Field => [key.toLowerCase(), fillHeader(value, params)]);
    });
  }

  /** The path that a rule's `source` is written for. */
  private pathFor(rule: Pick<AppRule, 'basePath' | 'locale'>, request: Incoming): string | undefined {
    const { basePath } = this.site;
    if (!isUnder(request.pathname, basePath || '/')) return rule.basePath === false ? request.pathname : undefined;
    const { path, locale } = this.parse(request);
    const prefix = (rule.basePath === false ? basePath : '') + (rule.locale === false && locale ? `/${locale}` : '');
    return prefix && path === '/' ? prefix : prefix + path;
  }

  private parse({ pathname, locale }: Incoming): { path: string; locale?: string } {
    const { locales } = this.routes;
    const parsed = parsePathname(pathname, this.site.basePath, locales);
    return locales.length > 0 ? { ...parsed, locale: parsed.locale ?? (locale || locales[0]) } : parsed;
  }

  private paramsOf(rule: Compiled<AppRule>, request: Incoming, anyone = false): ReturnType<typeof rule.match> {
    const path = this.pathFor(rule, request);
    return path !== undefined && rule.match(path, anyone ? undefined : request);
  }

  private destinationOf(rule: Compiled<RouteRule>, request: Incoming, isRewrite: boolean): string | undefined {
    const params = this.paramsOf(rule, request);
    if (!params) return undefined;
    const href = fillDestination(rule.destination, params, request, isRewrite);
    if (!href.startsWith('/')) return href;
    const { locale } = this.parse(request);
    const prefix = rule.locale !== false && locale && locale !== this.routes.locales[0] ? `/${locale}` : '';
    return (rule.basePath === false ? '' : this.site.basePath) + prefix + href;
  }
}
