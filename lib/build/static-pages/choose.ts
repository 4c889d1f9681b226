import { readFileSync } from 'node:fs';
import path from 'node:path';
import type { PageRef } from '../../derive/variants.js';
import { settingsFor, translationsOf } from '../../http/site.js';
import { keyOf, type PrerenderRecord } from '../../store/prerender-record.js';
import type { StoreIndex } from '../../store/types.js';
import { isFile } from '../../system/files.js';
import { shallowestFirst } from '../middleware/patterns.js';
import type { NextBuild } from '../pack/next-build.js';

/** Each page adds four files to a deployment, and a line to the middleware, whose size Vercel limits. */
const MAX_PAGES = 2000;

/** The callback may be set only in production, so this reads the source: it has none if it passes `register` nothing. */
function mayHaveCallback(root: string, extensions: string[]): boolean {
  const files = ['.', 'src'].flatMap((dir) =>
    extensions.map((each) => path.join(root, dir, `instrumentation.${each}`)),
  );
  return files.filter(isFile).some((file) => {
    const source = readFileSync(file, 'utf8');
    const names = [
      'register',
      ...Array.from(source.matchAll(/\bregister(?:\s+as|\s*:)\s*(\w+)/g), (found) => found[1]),
    ];
    const hasArgument = new RegExp(`\\b(?:${names.join('|')})\\s*\\(\\s*[^\\s)]`).test(source);
    return hasArgument || source.includes('onResponse') || !source.includes('next-negotiate/instrumentation');
  });
}

/** The reason, if there is one, why no page of this build can be sent from static files. */
export function whyNoStaticPages({ root, config }: NextBuild, { routes }: StoreIndex): string | undefined {
  if (config.output === 'standalone') return "a standalone server may not have Next's static files";
  return mayHaveCallback(root, routes.pageExtensions)
    ? 'instrumentation may pass `onResponse`, which would not be told of them'
    : undefined;
}

/**
 * The pages that anyone may read for as long as this build runs, nearest `/` first. `revocable` says whether the app
 * can revalidate a page.
 */
export function chooseStaticPages({ site }: StoreIndex, record: PrerenderRecord, revocable: boolean): PageRef[] {
  const { publicPages, moved } = record;
  const own = Object.keys(publicPages).filter((key) => key.startsWith('/'));
  // Only the route handler can tell a page named `/x.md` from the markdown of `/x`.
  const named = own.some((key) => /\.(mdx?|json|jsonld|txt)$/.test(key)) ? [] : own;
  const isStatic = (page: PageRef): boolean => {
    const found = publicPages[keyOf(page)];
    if (found?.mayBeGuarded !== false || (revocable && found.fingerprint) || moved[keyOf(page)]) return false;
    const { vary = '', 'cache-control': cacheControl } = found.headers ?? {};
    if (cacheControl || settingsFor(site.rules, page.path).private) return false;
    return page.locale ? /^(accept-language)?$/i.test(vary) : !vary && found.route === page.path;
  };
  return shallowestFirst([...new Set([...Object.keys(site.pages), ...named])])
    .flatMap((each): PageRef[] => [
      ...(site.pages[each] ? translationsOf(site, each) : []).map((locale) => ({ path: each, locale })),
      ...(named.length > 0 ? [{ path: each }] : []),
    ])
    .filter(isStatic)
    .slice(0, MAX_PAGES);
}
