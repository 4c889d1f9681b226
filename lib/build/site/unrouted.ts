import type { Site } from '../../http/site.js';
import { canonicalHref, routeHref } from '../../http/urls.js';
import { matchRule } from '../../next-internals/router.js';
import { AppMap } from '../../routing/app-map.js';
import type { AppRoutes } from '../../store/types.js';
import { warn } from '../report.js';
import type { SiteRun } from './outline.js';

/** Makes a function that tells whether no route, rewrite or redirect of the app's could take a source's URL. */
export function unroutedIn(site: Site, routes: AppRoutes): (path: string, locale: string) => boolean {
  const map = new AppMap(site, routes);
  const patterns = [routes.redirects, ...Object.values(routes.rewrites)].flat().map(matchRule);
  const within = { ...site, basePath: '' };
  return (path, locale) => {
    const spellings = [routeHref(within, path, locale), canonicalHref(within, path, locale), path];
    return (
      !map.routeAt(routeHref(site, path, locale)) && !patterns.some((match) => spellings.some((href) => match(href)))
    );
  };
}

/** One warning for all of them, since a whole folder usually lacks its route. */
export function warnOfUnrouted(site: Site, run: SiteRun): void {
  const { catalog, app, routing } = run;
  const isUnrouted = unroutedIn(site, app.routes);
  // Without next.config's `pageExtensions` the routes are not known, so there is no warning.
  const [first, ...rest] = routing ? catalog.pages.filter(({ meta }) => isUnrouted(meta.path, meta.locale)) : [];
  if (!first) return;
  const more = rest.length > 0 ? `, nor for ${rest.length} more ${rest.length === 1 ? 'source' : 'sources'}` : '';
  const outcome =
    'Such a URL answers 404 in every format and is in no index, unless the app renders the same text at another.';
  const fix = 'Add a route that renders it, or mount its folder where the app has its pages.';
  warn(run, first.origin.file, `The app has no route for ${first.meta.path}${more}. ${outcome}`, fix);
}
