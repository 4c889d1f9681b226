import type { PageRef } from '../derive/variants.js';
import { FORMATS, type FormatId } from '../http/formats.js';
import { isMultilingual, isUnder, ASSET_PREFIX, settingsFor, translationsOf, type Site } from '../http/site.js';
import { readingsOf, resolveTarget } from '../http/target.js';
import { encodePath, pageHref, suffixHref, variantHref } from '../http/urls.js';
import { appPageHref } from '../routing/app-page.js';
import { keyOf, type PrerenderRecord, type PublicPage } from '../store/prerender-record.js';
import type { StoredFile, StoreIndex } from '../store/types.js';
import { UserError } from '../system/errors.js';
import type { Resource, Route, Variant } from './types.js';

/** A resource's URLs, or why it stays with Next. */
type Routes = Route[] | string;

/** A build, and the record of what an anonymous visitor gets from it. */
interface Recorded {
  index: StoreIndex;
  prerenderRecord: PrerenderRecord;
}

/** The public page that is right for every request, or why there is none, since nginx cannot ask the app. */
function publicPageFor(prerenderRecord: PrerenderRecord, page: PageRef): PublicPage | string {
  const key = keyOf(page);
  if (prerenderRecord.moved[key]) return `Next redirects it to ${prerenderRecord.moved[key]}`;
  const publicPage = prerenderRecord.publicPages[key];
  if (!publicPage) return 'the app decides it for each request';
  if (publicPage.fingerprint?.tags) return 'the app may revalidate it';
  return publicPage.mayBeGuarded ? "the app's middleware, or a rule with conditions, matches it" : publicPage;
}

/** A page in one format, as a file at the URL that pins it. */
function variantAt(site: Site, href: string, format: FormatId, bodies: PublicPage['bodies']): Variant {
  const file = decodeURIComponent(href.slice(site.basePath.length));
  return { file, format, stored: format === 'html' ? undefined : bodies![format], compressed: true };
}

/** The URLs that the site itself writes for a page. Next answers any other spelling. */
function routesOfSource(site: Site, path: string, variants: Variant[]): Route[] {
  const prefixes = site.localePrefixes || isMultilingual(site) ? translationsOf(site, path) : [];
  const hrefs = [undefined, ...prefixes].flatMap((language) => [
    pageHref(site, path, language),
    ...FORMATS.map(({ suffix }) => suffixHref(site, path, suffix, language)),
  ]);
  return hrefs.flatMap((href) => {
    const { kind, path: named, format, locale } = resolveTarget(site, href);
    const isOpen = (each: Variant): boolean =>
      (!format || format === each.format) && (!locale || locale === each.language);
    // A file in public/, or an index, may own the URL.
    return kind === 'page' && named === path ? { href, variants: variants.filter(isOpen) } : [];
  });
}

function sourcePage({ index: { site, pages }, prerenderRecord }: Recorded, path: string): Routes {
  const variants: Variant[] = [];
  for (const language of translationsOf(site, path)) {
    const publicPage = publicPageFor(prerenderRecord, { path, locale: language });
    if (typeof publicPage === 'string') return publicPage;
    const bodies = publicPage.bodies ?? pages[path]![language]!.bodies;
    for (const { id } of FORMATS)
      variants.push({ ...variantAt(site, variantHref(site, path, language, id), id, bodies), language });
  }
  return routesOfSource(site, path, variants);
}

function ownPage({ index: { site, routes }, prerenderRecord }: Recorded, path: string): Routes {
  const publicPage = publicPageFor(prerenderRecord, { path });
  if (typeof publicPage === 'string') return publicPage;
  if (path === '/' && routes.locales.length > 0) return "Next redirects it by the reader's language";
  const pinned = FORMATS.map(({ id, suffix }) => {
    const href = suffixHref(site, path, suffix);
    return { href, variants: [variantAt(site, href, id, publicPage.bodies)], readsQuery: true, claimable: true };
  });
  const open = { href: appPageHref(site, path), variants: pinned.flatMap((route) => route.variants), readsQuery: true };
  // Next asks the app for what it sends at `.html`.
  return [open, ...pinned.filter((route) => route.variants[0]!.stored)];
}

function holdsNoPage(path: string): boolean {
  return path === '/robots.txt' || isUnder(path, ASSET_PREFIX);
}

function storedFile({ index, prerenderRecord }: Recorded, path: string, stored: StoredFile): Routes {
  if (index.routes.wrapped) return 'the middleware file does more than export what createMiddleware() returns';
  const isFinal = (page: PageRef): boolean => typeof publicPageFor(prerenderRecord, page) === 'object';
  const isShown = ([user, locale]: [string, string]): boolean => {
    const moved = prerenderRecord.moved[keyOf({ path: user, locale })];
    const publicPage = publicPageFor(prerenderRecord, moved ? { path: moved } : { path: user, locale });
    return typeof publicPage === 'object' && publicPage.whole === true;
  };
  if (stored.users && !stored.users.some(isShown)) return 'no page that uses it is the same for every request';
  // An index is right only if no page that it may hold can change, appear or be withheld before the next build.
  if (!stored.users && !holdsNoPage(path) && !prerenderRecord.dependsOn?.every(isFinal))
    return 'it follows pages that the app decides for each request';
  const variants = [{ file: path, stored, compressed: stored.compressed }];
  return [{ href: index.site.basePath + encodePath(path), variants }];
}

/** Indexes and assets, then pages, but for those that are private or under one of `exclude`. */
export function resourcesOf(recorded: Recorded, exclude: string[] = []): Resource[] {
  const { index, prerenderRecord } = recorded;
  // A page with no source has its language in its path.
  const isAt = (path: string, prefix: string): boolean =>
    isUnder(path, prefix) || isUnder(readingsOf(index.site, path)[0]!.path, prefix);
  const known = [...Object.keys({ ...index.pages, ...index.files, ...prerenderRecord.files }), ...prerenderRecord.own];
  // A typo in --exclude would export pages that were meant to stay with Next, so a prefix must match something.
  const unmatched = exclude.find((prefix) => !known.some((path) => isAt(path, prefix)));
  if (unmatched)
    throw new UserError(`--exclude ${unmatched} matches no page. Give a path with no base path, language or suffix.`);

  const resources = (kind: Resource['kind'], paths: string[], routesAt: (path: string) => Routes): Resource[] =>
    paths.flatMap((path) => {
      if (settingsFor(index.site.rules, path).private || exclude.some((prefix) => isAt(path, prefix))) return [];
      const routes = routesAt(path);
      return typeof routes === 'string' ? { kind, path, reason: routes } : { kind, path, routes };
    });
  // The compile's own indexes know nothing of what the app withholds.
  const compiled = Object.entries(index.files).filter(([path]) => holdsNoPage(path));
  const files = { ...prerenderRecord.files, ...Object.fromEntries(compiled) };
  const publicFiles = Object.keys(files).filter((path) => !files[path]!.private);
  return [
    ...resources('file', publicFiles, (path) => storedFile(recorded, path, files[path]!)),
    ...resources('page', Object.keys(index.site.pages), (path) => sourcePage(recorded, path)),
    ...resources('page', prerenderRecord.own, (path) => ownPage(recorded, path)),
  ];
}
