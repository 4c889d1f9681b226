import type { AppAnswer } from '../../derive/answer.js';
import type { PageRef } from '../../derive/variants.js';
import { hrefOf } from '../../derive/anonymous.js';
import { canonicalHref, encodePath } from '../../http/urls.js';
import type { StoreIndex } from '../../store/types.js';
import type { NextBuild } from '../pack/next-build.js';
import { namesOf } from './prerendered.js';

/** Why the HTML at `route`, a decoded path with no base path, may differ from one request to the next. */
export function whyRouteChanges(build: NextBuild, route: string): string | undefined {
  const [key, bare] = namesOf(build, route);
  const entry = build.prerendered[key] ?? build.prerendered[bare];
  // A catch-all may have prerendered a path that a more specific route answers.
  const owner = build.routes.find(({ pattern }) => pattern.test(bare) || pattern.test(encodePath(bare)));
  if (!entry && (key in build.plainPages || bare in build.plainPages)) return undefined;
  if (!entry || owner?.page !== (entry.srcRoute ?? bare)) return 'it is not prerendered';
  return entry.initialRevalidateSeconds === false ? undefined : 'Next revalidates it';
}

/** Whether one of `patterns` matches any URL of the page. */
export function matchesPage(patterns: RegExp[], { site, routes }: StoreIndex, page: PageRef, route: string): boolean {
  const prefixed =
    page.locale === undefined
      ? []
      : [canonicalHref({ ...site, defaultLocale: '' }, page.path, page.locale), hrefOf(site, { path: page.path })];
  const hrefs = [hrefOf(site, page), hrefOf(site, { path: route }), ...prefixed];
  // With `i18n`, Next's patterns expect the default language's prefix too.
  const spelled = routes.locales[0]
    ? hrefs.concat(hrefs.map((href) => href.replace(site.basePath, `$&/${routes.locales[0]}`)))
    : hrefs;
  return patterns.some((pattern) => spelled.some((href) => pattern.test(href)));
}

/** The reason, if there is one, why the page that an anonymous request just got could change before the next build. */
export function whyChanges(
  build: NextBuild,
  index: StoreIndex,
  page: PageRef,
  answer: AppAnswer,
  route: string | undefined,
): string | undefined {
  if (index.routes.wrapped) return 'the middleware file does more than export what createMiddleware() returns';
  if (route === undefined) return "the app's middleware answers for it, or sends it elsewhere";
  if (matchesPage(build.rewrites, index, page, route)) return 'a rewrite in next.config matches it';
  if (answer.headers['x-nextjs-postponed']) return 'a part of it is rendered for each request';
  return whyRouteChanges(build, route);
}
