import { isUnder, type Site } from '../http/site.js';
import { resolveTarget } from '../http/target.js';
import { suffixHref, decodePercents } from '../http/urls.js';
import type { AppRoutes } from '../store/types.js';
import { compileRouteTable, type Route } from './route-table.js';

/** Looks up which of the app's routes is at a URL. */
export class AppMap {
  /** The site as if it had no pages and no languages, so that a URL reads as a whole path and a suffix. */
  readonly bare: Site;
  private readonly table: (path: string) => Route | undefined;

  constructor(
    readonly site: Site,
    readonly routes: AppRoutes,
  ) {
    this.bare = { ...site, localePrefixes: false, pages: {} };
    this.table = compileRouteTable(routes);
  }

  /** A pathname decoded and with no base path or trailing slash. It is `undefined` for a URL outside the app. */
  pathOf(pathname: string): string | undefined {
    const { basePath } = this.site;
    if (!isUnder(pathname, basePath || '/') || /%2f/i.test(pathname)) return undefined;
    const path = decodePercents(pathname.slice(basePath.length))?.normalize('NFC').replace(/\/$/, '');
    return path === '' ? '/' : path;
  }

  routeAt(pathname: string): Route | undefined {
    const path = this.pathOf(pathname);
    if (path === undefined) return undefined;
    // With `i18n` in next.config, every route also stands under each locale.
    const first = path.split('/', 2)[1]!.toLowerCase();
    const prefixed = this.routes.locales.some((locale) => locale.toLowerCase() === first);
    return this.table(prefixed ? path.slice(first.length + 1) || '/' : path);
  }

  /**
   * A redirect's target with `suffix`, so that the reader stays in the format that they named. `undefined` unless it
   * is a page that negotiates, on `base`'s origin or the site's.
   */
  withSuffix(location: string, base: URL, suffix: string): string | undefined {
    const url = URL.canParse(location, base.href) ? new URL(location, base) : undefined;
    if (!url || !suffix || ![base.origin, this.site.origin].includes(url.origin)) return undefined;
    const target = resolveTarget(this.site, url.pathname);
    // Under `[locale]`, a URL that no route takes is one that the app's middleware translates, as next-intl's does.
    const isTranslated = this.site.localeRoutes === 'always' && !/\.\w+$/.test(url.pathname);
    const kind = this.routeAt(url.pathname)?.kind ?? (isTranslated && this.pathOf(url.pathname) ? 'page' : undefined);
    const isOwnPage = target.kind === 'foreign' && kind === 'page';
    if (target.suffix || (target.kind !== 'page' && !isOwnPage)) return undefined;
    const origin = url.origin === base.origin ? '' : url.origin;
    return origin + suffixHref(this.site, this.pathOf(url.pathname)!, suffix) + url.search + url.hash;
  }
}
