import { routeHref } from '../../../http/urls.js';
import type { PageSubject } from '../../../routing/plan.js';
import { PACK_FILE } from '../../../store/layout.js';
import { openPack, type Pack } from '../../../store/pack.js';
import type { Manifest } from '../../../store/types.js';
import { DRAFT_COOKIE, renderedPathOf } from '../../../next-internals/quirks.js';
import { isCurrent } from '../../../next-internals/is-current.js';
import { appFolders } from '../store.js';
import type { HookContext } from './context.js';

/** The build's precompressed HTML, if it has any that can be used. Without it Next sends the same pages. */
export function loadPack({ storeDir, version }: Manifest): Pack | undefined {
  try {
    for (const root of appFolders()) {
      const pack = openPack(root, storeDir, version);
      if (pack) return pack;
    }
  } catch (error) {
    console.warn(
      `next-negotiate: ${storeDir}/${PACK_FILE} is not used: ${(error as Error).message}. ` +
        'Run `next-negotiate postbuild` after each `next build`.',
    );
  }
  return undefined;
}

/** Whether the pack has the page at `path`, and Next has not rendered it again in any language. */
export function isInPack({ pages, dist }: Pack, path: string): boolean {
  return (
    Object.hasOwn(pages, path) && Object.values(pages[path]!).every(({ fingerprint }) => isCurrent(dist, fingerprint))
  );
}

/** Whether Next is about to write the same HTML that the pack already holds compressed. */
export function isRenderedFromPack(
  { response, pack, map }: HookContext,
  { path, locale, search }: PageSubject,
): boolean {
  const { headers } = response.req;
  if (!pack || !isInPack(pack, path) || !response.hasHeader('etag') || headers.cookie?.includes(DRAFT_COOKIE))
    return false;
  const route = search === undefined ? map.pathOf(routeHref(map.site, path, locale)) : path;
  return map.pathOf(renderedPathOf(response.req) ?? '') === route;
}
