import { readFileSync } from 'node:fs';
import path from 'node:path';
import { oncePer } from '../../derive/remember.js';
import { HANDLER_PREFIX, isUnder } from '../../http/site.js';
import { findInstalled } from '../../input/resolve-import.js';
import { onVercel } from '../../next-internals/quirks.js';
import { SHIPPED_DIR } from '../../store/layout.js';
import { pathsUnder } from '../../system/walk.js';
import type { NextBuild } from './next-build.js';

/** The module behind `revalidatePath`, `revalidateTag` and `updateTag`, and a string in it that survives minifying. */
const REVALIDATE_MODULE = 'next/dist/server/web/spec-extension/revalidate.js';
const REVALIDATE_WORDS = 'Invariant: static generation store missing in ';

/** Whether this version of Next still has that string. If not, its absence from the bundles means nothing. */
function nextHasWords(root: string): boolean {
  const file = findInstalled(root, REVALIDATE_MODULE);
  return file !== undefined && readFileSync(file, 'utf8').includes(REVALIDATE_WORDS);
}

/** The module is either bundled, or traced for a package that is not. */
function hasRevalidation({ dist }: NextBuild): boolean {
  const skip = (name: string, file: string): boolean =>
    name.endsWith('.segments') || file === path.join(dist, SHIPPED_DIR);
  return pathsUnder(path.join(dist, 'server'), { skip }).some((file) => {
    const sign = file.endsWith('.js') ? REVALIDATE_WORDS : file.endsWith('.nft.json') && REVALIDATE_MODULE;
    return sign && readFileSync(file).includes(sign);
  });
}

/** The reason, if there is one, why a page could be rendered again without our server noticing. */
function whyUnnoticed({ config, pagesRouterRoutes }: NextBuild, revocable: boolean): string | undefined {
  if (config.cacheHandler || Object.keys({ ...config.cacheHandlers, ...config.experimental?.cacheHandlers }).length > 0)
    return 'next.config has a cache handler, which may know of newer pages';
  if (pagesRouterRoutes.some((route) => isUnder(route, '/api') && !isUnder(route, HANDLER_PREFIX)))
    return 'the app has a route in pages/api, which may revalidate pages';
  return revocable && onVercel() ? 'the app uses next/cache, and Vercel revalidates unseen' : undefined;
}

/** How the app can have a prerendered page rendered again. */
export interface Changes {
  /** The reason, if there is one, why that could happen without our server noticing. */
  unnoticed?: string;
  /** Whether it has code that can revalidate a path or a tag, or there is no telling. */
  revocable: boolean;
}

export const changesOf = oncePer((build: NextBuild): Changes => {
  const revocable = !nextHasWords(build.root) || hasRevalidation(build);
  return { unnoticed: whyUnnoticed(build, revocable), revocable };
});

/** The reason, if there is one, why this build's HTML files cannot be matched to URLs by their names. */
export function whyCannotPrecompress({ config }: NextBuild): string | undefined {
  if (config.i18n) return 'next.config has `i18n`, which changes how URLs lead to pages';
  return config.cleanDistDir ? undefined : 'next.config turns `cleanDistDir` off, so files of earlier builds remain';
}
