import type { Decision } from '../http/decide.js';
import { headersFor, type HeaderMap } from '../http/headers.js';
import { mergeHeaders } from '../http/merge.js';
import { isUnder, type Site } from '../http/site.js';
import type { Target } from '../http/target.js';
import { canonicalHref, pageHref } from '../http/urls.js';
import { describeOwn, siteOfOne, type HeadMetadata } from './own-page.js';
import type { DerivedSubject, Plan, Subject, VariantSubject } from './plan.js';

// Turns a negotiation decision into a plan. The middleware, the hook and the fast path share these steps.

function setsCacheControl({ rules }: Site, { target, settings }: Decision): boolean {
  return settings.private || rules.some(({ prefix, cacheControl }) => cacheControl && isUnder(target.path, prefix));
}

export function planFor(site: Site, decision: Decision, subject: Subject, version: string): Plan {
  const headers = headersFor(site, decision);
  // HTML at a page's own URL keeps the app's Cache-Control, unless the config sets one.
  if (subject.kind === 'page' && !decision.target.suffix && !setsCacheControl(site, decision)) {
    delete headers['cache-control'];
  }
  if (process.env.NODE_ENV === 'development' && headers['cache-control'] && !decision.settings.private) {
    headers['cache-control'] = 'no-cache';
  }
  return { subject, headers, codings: decision.codings, error: decision.error, version };
}

export function variantSubject(site: Site, { target, locale, format }: Decision, search: string): VariantSubject {
  const { path, suffix } = target;
  return { kind: 'variant', path, locale, format, href: pageHref(site, path, target.locale) + search, suffix };
}

/** The URLs of a page that a guard may match: the one with no locale, then those in the chosen language. */
export function hrefsOf(site: Site, { target, locale }: Decision): string[] {
  const hrefs = [pageHref(site, target.path), canonicalHref(site, target.path, locale)];
  if (target.locale) hrefs.push(pageHref(site, target.path, target.locale));
  else if (site.localeRoutes === 'always') hrefs.push(pageHref(site, target.path, locale));
  return [...new Set(hrefs)];
}

/**
 * Makes the one-page site on which one of the app's own pages is negotiated. `read` is its URL as resolved on the real
 * site.
 */
export function siteForOwn(site: Site, read: Target, page: Target): Site {
  // Settings go by the path with no language, whether or not the page has a source.
  const path = page.suffix ? read.path : read.path + read.suffix;
  const rules = site.rules.flatMap((rule) => (isUnder(path, rule.prefix) ? { ...rule, prefix: '/' } : []));
  return { ...siteOfOne(site, page.path), rules };
}

/**
 * Removes the language and canonical from the plan for one of the app's own pages. They come from the page's head,
 * which only the hook or the route handler sees.
 */
export function deferLanguageAndCanonical(plan: Plan, site: Site, { target, format }: Decision, search: string): void {
  for (const name of ['content-language', 'content-location']) delete plan.headers[name];
  Object.assign(plan.headers, describeOwn(site, { path: target.path, search }, { canonical: null }, format));
}

/**
 * Puts what a page's head states into headers whose language and canonical were deferred, on `plannedOn`. The links of
 * other code are kept.
 */
export function withHeadMetadata(
  planned: HeaderMap,
  site: Site,
  subject: DerivedSubject,
  head: HeadMetadata & { canonical: string | null },
  plannedOn: Site = site,
): HeaderMap {
  const own = describeOwn(site, subject, head, subject.format);
  const provisional = describeOwn(plannedOn, subject, { canonical: null }, subject.format).link!;
  return { ...planned, ...own, ...mergeHeaders({ link: own.link! }, { link: planned.link?.replace(provisional, '') }) };
}
