import { readFileSync } from 'node:fs';
import path from 'node:path';
import { fetchPage, hrefOf } from '../../derive/anonymous.js';
import { routeInfoOf, type AppAnswer, type FetchHtml } from '../../derive/answer.js';
import type { PageRef } from '../../derive/variants.js';
import { settingsFor, translationsOf } from '../../http/site.js';
import { pageHref, routeHref } from '../../http/urls.js';
import { AppMap } from '../../routing/app-map.js';
import { encodeRouteInfo, ROUTE_INFO_HEADER } from '../../routing/plan.js';
import { RouterRules } from '../../routing/router-rules.js';
import type { StoreIndex } from '../../store/types.js';
import { isFile } from '../../system/files.js';
import type { NextBuild } from '../pack/next-build.js';
import type { Changes } from '../pack/revalidation.js';
import { whyRouteChanges } from './fixed.js';
import { prerenderedAt, TAGS_HEADER } from './prerendered.js';
import { routerOf } from './router.js';

// In an app with no middleware of its own, no code of the app's runs for a prerendered page. Next's manifests and the
// page's files decide the response, so one request shows how Next answers for all the pages that have those in common.

/** A page whose response is decided by the build's files. */
export interface GroupedPage {
  page: PageRef;
  route: string;
  /** Its HTML. */
  file: string;
  /** Equal for two pages if nothing but their HTML can make their responses differ. */
  group: string;
}

/** Next and our middleware treat no part of such a path specially. */
const PLAIN_PATH = /^(\/[a-z\d][a-z\d_-]*)+$/i;

/** Picks those of `pages` that need no request of their own. */
export function groupPages(
  build: NextBuild,
  { site, routes }: StoreIndex,
  changes: Changes,
  pages: PageRef[],
): GroupedPage[] {
  const router = routerOf(build);
  if (routes.wrapped || routes.appMatcher || changes.unnoticed || typeof router === 'string' || router.caseSensitive)
    return [];
  const rules = new RouterRules(router);
  const map = new AppMap(site, routes);
  const matchers = (routes.matcher ?? []).map(({ regexp }) => new RegExp(regexp));
  const headerPatterns = build.routesManifest.headers.map(({ regex }) => new RegExp(regex, 'i'));
  const isPublicFile = (href: string): boolean => isFile(path.join(build.root, 'public', map.pathOf(href) ?? ''));

  return pages.flatMap((page) => {
    if (!PLAIN_PATH.test(page.path)) return [];
    const href = hrefOf(site, page);
    const routed = page.locale ? routeHref(site, page.path, page.locale) : href;
    const hrefs = [...new Set([href, routed, pageHref(site, page.path), pageHref(site, page.path, page.locale)])];
    if (hrefs.some((each) => rules.mayRewrite(each) || typeof rules.pass(each) === 'string' || isPublicFile(each)))
      return [];
    const route = map.pathOf(routed)!;
    const files = whyRouteChanges(build, route) ? undefined : prerenderedAt(build, route);
    const entry = build.prerendered[route];
    if (!files || !entry?.dataRoute?.endsWith('.rsc')) return [];
    const { meta, stem, again } = files;
    const isRenderedAgain = again !== stem && isFile(path.join(build.dist, `${again}.html`));
    if (meta.postponed || (meta.status ?? 200) !== 200 || isRenderedAgain) return [];
    const group = JSON.stringify([
      entry.srcRoute ?? route,
      { ...meta.headers, [TAGS_HEADER]: undefined },
      headerPatterns.map((pattern) => pattern.test(href)),
      matchers.map((pattern) => pattern.test(href)),
      settingsFor(site.rules, page.path),
      page.locale && [page.locale, translationsOf(site, page.path), site.declared?.[page.path]?.[page.locale]],
    ]);
    return { page, route, file: path.join(build.dist, `${stem}.html`), group };
  });
}

type FetchPage = (page: PageRef) => Promise<[PageRef, AppAnswer]>;

/**
 * Like `fetchPage`, but requests only the first of each group of `grouped`. If anyone gets that page's file from the
 * app, the rest of the group are read from their files and given the same headers.
 */
export function createPageFetcher(index: StoreIndex, fetchHtml: FetchHtml, grouped: GroupedPage[] = []): FetchPage {
  const byPage = new Map(grouped.map((each) => [each.page, each]));
  const samples = new Map<string, Promise<AppAnswer | undefined>>();

  function asSample({ route, file }: GroupedPage, answer: AppAnswer): AppAnswer | undefined {
    const info = routeInfoOf(answer);
    const isOpen = answer.status === 200 && info?.route === route && info.routed && info.mayBeGuarded === false;
    return isOpen && answer.body.equals(readFileSync(file)) ? answer : undefined;
  }

  return async (page) => {
    const known = byPage.get(page);
    const sample = known && samples.has(known.group) && (await samples.get(known.group));
    if (sample) {
      const routeInfo = encodeRouteInfo({ ...routeInfoOf(sample)!, route: known.route });
      const headers = { ...sample.headers, [ROUTE_INFO_HEADER]: routeInfo };
      return [page, { ...sample, headers, body: readFileSync(known.file) }];
    }
    const fetching = fetchPage(index, fetchHtml, page);
    if (!known || samples.has(known.group)) return fetching;
    const sampling = fetching.then(([, answer]) => asSample(known, answer)).catch(() => undefined);
    samples.set(known.group, sampling);
    return fetching;
  };
}
