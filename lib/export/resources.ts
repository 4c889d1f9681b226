import type { PageRef } from '../derive/variants.js';
import { FORMATS } from '../http/formats.js';
import { isMultilingual, isUnder, ASSET_PREFIX, settingsFor, translationsOf, type Site } from '../http/site.js';
import { resolveTarget } from '../http/target.js';
import { encodePath, pageHref, suffixHref, variantHref } from '../http/urls.js';
import { appPageHref } from '../routing/app-page.js';
import { keyOf, type PrerenderRecord, type PublicPage } from '../store/prerender-record.js';
import type { StoredFile, StoreIndex } from '../store/types.js';
import type { Left, Resource, Route, Variant } from './types.js';

/** A build, and the record of what an anonymous visitor gets from it. */
export interface Recorded {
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

function fileName(site: Site, href: string): string {
  return decodeURIComponent(href.slice(site.basePath.length));
}

/** The URLs that the site itself writes for a page. Next answers any other spelling. */
function routesOfSource(site: Site, path: string, variants: Variant[]): Route[] {
  const prefixes = site.localePrefixes || isMultilingual(site) ? translationsOf(site, path) : [];
  return [undefined, ...prefixes]
    .flatMap((language) => [
      pageHref(site, path, language),
      ...FORMATS.map(({ suffix }) => suffixHref(site, path, suffix, language)),
    ])
    .flatMap((href) => {
      const { kind, path: named, format, locale } = resolveTarget(site, href);
      // A file in public/, or an index, may own the URL.
      if (kind !== 'page' || named !== path) return [];
      const open = variants.filter(
        (each) => (format ?? each.format) === each.format && (locale ?? each.language) === each.language,
      );
      return { href, variants: open };
    });
}

function sourcePage({ index: { site, pages }, prerenderRecord }: Recorded, path: string): Resource | Left {
  const variants: Variant[] = [];
  for (const language of translationsOf(site, path)) {
    const publicPage = publicPageFor(prerenderRecord, { path, locale: language });
    if (typeof publicPage === 'string') return { kind: 'page', path, reason: publicPage };
    const bodies = publicPage.bodies ?? pages[path]![language]!.bodies;
    for (const { id } of FORMATS) {
      const file = fileName(site, variantHref(site, path, language, id));
      variants.push({ file, format: id, language, stored: id === 'html' ? undefined : bodies[id], compressed: true });
    }
  }
  return { kind: 'page', path, routes: routesOfSource(site, path, variants) };
}

function ownPage({ index: { site, routes }, prerenderRecord }: Recorded, path: string): Resource | Left {
  const publicPage = publicPageFor(prerenderRecord, { path });
  if (typeof publicPage === 'string') return { kind: 'page', path, reason: publicPage };
  if (path === '/' && routes.locales.length > 0)
    return { kind: 'page', path, reason: "Next redirects it by the reader's language" };
  const pinned = FORMATS.map(({ id, suffix }) => {
    const href = suffixHref(site, path, suffix);
    const stored = id === 'html' ? undefined : publicPage.bodies![id];
    return { href, variants: [{ file: fileName(site, href), format: id, stored, compressed: true }], claimable: true };
  });
  const open = { href: appPageHref(site, path), variants: pinned.flatMap((route) => route.variants) };
  // Next asks the app for what it sends at `.html`.
  const all: Route[] = [open, ...pinned.filter((route) => route.variants[0]!.stored)];
  return { kind: 'page', path, routes: all.map((route) => ({ ...route, readsQuery: true })) };
}

/** Whether no page that the indexes may hold can change, appear or be withheld before the next build. */
function hasFinalIndexes({ prerenderRecord }: Recorded): boolean {
  return prerenderRecord.dependsOn?.every((page) => typeof publicPageFor(prerenderRecord, page) === 'object') ?? false;
}

function whyNotFile(recorded: Recorded, path: string, file: StoredFile): string | undefined {
  const { index, prerenderRecord } = recorded;
  if (index.routes.wrapped) return 'the middleware file does more than export what createMiddleware() returns';
  if (!file.users) {
    const holdsNoPage = path === '/robots.txt' || isUnder(path, ASSET_PREFIX);
    return holdsNoPage || hasFinalIndexes(recorded)
      ? undefined
      : 'it follows pages that the app decides for each request';
  }
  const isShown = file.users.some(([user, locale]) => {
    const moved = prerenderRecord.moved[keyOf({ path: user, locale })];
    const publicPage = publicPageFor(prerenderRecord, moved ? { path: moved } : { path: user, locale });
    return typeof publicPage === 'object' && publicPage.whole;
  });
  return isShown ? undefined : 'no page that uses it is the same for every request';
}

function storedFile(recorded: Recorded, path: string, stored: StoredFile): Resource | Left {
  const reason = whyNotFile(recorded, path, stored);
  if (reason) return { kind: 'file', path, reason };
  const variants = [{ file: path, stored, compressed: stored.compressed }];
  return { kind: 'file', path, routes: [{ href: recorded.index.site.basePath + encodePath(path), variants }] };
}

/** All that is not private: indexes and assets, then pages. Each is to be recorded, or says why it stays with Next. */
export function resourcesOf(recorded: Recorded): (Resource | Left)[] {
  const { index, prerenderRecord } = recorded;
  const isPublic = (path: string): boolean => !settingsFor(index.site.rules, path).private;
  // The compile's own indexes know nothing of what the app withholds.
  const compiled = Object.entries(index.files).filter(
    ([path]) => path === '/robots.txt' || isUnder(path, ASSET_PREFIX),
  );
  const files = Object.entries({ ...prerenderRecord.files, ...Object.fromEntries(compiled) });
  return [
    ...files.flatMap(([path, file]) => (isPublic(path) && !file.private ? storedFile(recorded, path, file) : [])),
    ...Object.keys(index.site.pages).flatMap((path) => (isPublic(path) ? sourcePage(recorded, path) : [])),
    ...prerenderRecord.own.flatMap((path) => (isPublic(path) ? ownPage(recorded, path) : [])),
  ];
}
