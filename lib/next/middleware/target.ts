import type { NextRequest } from 'next/server.js';
import { resolveTarget, type Target } from '../../http/target.js';
import { wholeIndexOf } from '../../routing/own-page.js';
import { mayHideDefaultLocale } from '../../routing/quirks.js';
import { leadsToSource } from '../../routing/scope.js';
import type { App } from './app.js';

/** The app's pages may split an index into more files, and bring more languages, than the compile knew of. */
function isIndexPart(app: App, pathname: string): boolean {
  const path = app.routes.appPages && app.pathOf(pathname);
  const index = path && wholeIndexOf(path);
  return Boolean(index && app.site.indexes.includes(index) && app.routeAt(pathname)?.kind !== 'own');
}

/** `isPrefixed` is the hook's word that the URL starts with the default language. */
export function targetOf(app: App, request: NextRequest, url: URL, isPrefixed: boolean): Target {
  const { site } = app;
  const target = resolveTarget(site, url.pathname);
  if (target.kind === 'foreign' && leadsToSource(site, url.pathname)) return { ...target, kind: 'internal' };
  if (target.kind === 'foreign' && isIndexPart(app, url.pathname))
    return { kind: 'file', path: app.pathOf(url.pathname)!, suffix: '' };
  if (target.kind !== 'page' || target.locale || !mayHideDefaultLocale(request)) return target;
  const locale = site.defaultLocale;
  // The Pages Router always names its language. Where the page lacks it, a redirect would only lead back here.
  const named = request.headers.has('x-nextjs-data') && site.pages[target.path]![locale] !== undefined;
  return named || isPrefixed ? { ...target, locale } : target;
}
