import type { NextRequest } from 'next/server.js';
import type { Site } from '../../http/site.js';
import { resolveTarget, type Target } from '../../http/target.js';
import { INDEX_PART } from '../../routing/own-page.js';
import { PREFIXED_HEADER } from '../../routing/plan.js';
import { mayHideDefaultLocale, withoutRouterSuffix } from '../../routing/quirks.js';
import type { App } from './app.js';

/**
 * Whether a URL that is no page's could still show one, unseen by its guard: a router file, or a path that a dynamic
 * route decodes once more. Next decodes a route's params, and `getPage` has to decode them too.
 */
function leadsToPage(site: Site, pathname: string): boolean {
  const routed = withoutRouterSuffix(pathname);
  const plain = routed.replace(/%(25){1,3}(?=[\da-f]{2})/gi, '%').replace(/(\/|%2f)+/gi, '/');
  return plain !== pathname && resolveTarget(site, plain).kind === 'page';
}

/** The app's pages may split an index into more files than the compile knew of. */
function isIndexPart(app: App, pathname: string): boolean {
  const name = app.routes.appPages && INDEX_PART.exec(pathname);
  const index = name && (name[1] ? '/llms.txt' : '/sitemap.xml');
  return Boolean(
    index && app.site.indexes.includes(index) && app.pathOf(pathname) && app.routeAt(pathname)?.kind !== 'own',
  );
}

export function targetOf(app: App, request: NextRequest, url: URL, hooked: boolean): Target {
  const { site } = app;
  const target = resolveTarget(site, url.pathname);
  if (target.kind === 'foreign' && leadsToPage(site, url.pathname)) return { ...target, kind: 'internal' };
  if (target.kind === 'foreign' && isIndexPart(app, url.pathname))
    return { kind: 'file', path: app.pathOf(url.pathname)!, suffix: '' };
  if (target.kind !== 'page' || target.locale || !mayHideDefaultLocale(request)) return target;
  const locale = site.defaultLocale;
  // The Pages Router always names its language. Where the page lacks it, a redirect would only lead back here.
  const named = request.headers.has('x-nextjs-data') && site.pages[target.path]![locale] !== undefined;
  return named || (hooked && request.headers.has(PREFIXED_HEADER)) ? { ...target, locale } : target;
}
