import type { NextRequest } from 'next/server.js';
import { resolveTarget, type Target } from '../../http/target.js';
import { wholeIndexOf } from '../../routing/own-page.js';
import { mayHideDefaultLocale } from '../../next-internals/quirks.js';
import { leadsToSource } from '../../routing/scope.js';
import type { App } from './app.js';

/** Whether this is an index file that the compile did not know of. The app's own pages can add parts and languages. */
function isIndexPart(app: App, pathname: string): boolean {
  const path = app.pathOf(pathname);
  const index = path && wholeIndexOf(path);
  return Boolean(index && app.site.indexes.includes(index) && app.routeAt(pathname)?.kind !== 'own');
}

/**
 * Resolves what a URL names. `isPrefixed` comes from the hook, and says that the raw URL starts with the default
 * language.
 */
export function targetOf(app: App, request: NextRequest, url: URL, isPrefixed: boolean): Target {
  const { site } = app;
  const target = resolveTarget(site, url.pathname);
  if (target.kind === 'foreign' && leadsToSource(site, url.pathname)) return { ...target, kind: 'internal' };
  if (target.kind === 'foreign' && isIndexPart(app, url.pathname))
    return { kind: 'file', path: app.pathOf(url.pathname)!, suffix: '' };
  if (target.kind !== 'page' || target.locale || !mayHideDefaultLocale(request)) return target;
  const locale = site.defaultLocale;
  // A Pages Router data request always names its locale. If the page lacks that language, a redirect would loop.
  const named = request.headers.has('x-nextjs-data') && site.pages[target.path]![locale] !== undefined;
  return named || isPrefixed ? { ...target, locale } : target;
}
