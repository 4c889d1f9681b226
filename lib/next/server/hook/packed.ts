import type { IncomingMessage } from 'node:http';
import { resolveTarget } from '../../../http/target.js';
import { PACK_FILE } from '../../../store/layout.js';
import { openPack, type Pack } from '../../../store/pack.js';
import type { Manifest } from '../../../store/types.js';
import { DRAFT_COOKIE } from '../../../routing/quirks.js';
import { isCurrent } from '../is-current.js';
import { appFolders } from '../store.js';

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

/** The path of the page that `request` names, if the pack may answer for it. */
export function packedPathOf(
  { site }: Manifest,
  pack: Pack,
  { url = '', headers }: IncomingMessage,
): string | undefined {
  if (headers.cookie?.includes(DRAFT_COOKIE)) return undefined;
  const { kind, path, locale, suffix } = resolveTarget(site, url.split('?', 1)[0]!);
  // A page that has no source goes by its whole path.
  const whole = locale ? `/${site.locales[locale]}${path === '/' ? '' : path}` : path;
  const key = kind === 'page' ? path : kind === 'foreign' && !suffix && !site.pages[whole] ? whole : undefined;
  return key !== undefined && isInPack(pack, key) ? key : undefined;
}
