import path from 'node:path';
import { formatOf } from '../../http/formats.js';
import type { Site } from '../../http/site.js';
import { pageHref } from '../../http/urls.js';
import type { PackedPage } from '../../store/pack.js';
import { isFile } from '../../system/files.js';
import { whyRouteChanges } from '../prerender-record/fixed.js';
import { prerenderedAt, TAGS_HEADER, fingerprintOf } from '../prerender-record/prerendered.js';
import type { NextBuild } from './next-build.js';

/** HTML that Next would send unchanged to every reader until the next build. */
type StaticHtml = { file: string } & Pick<PackedPage, 'headers' | 'fingerprint'>;

/** A page of the pack in one language. It is `own` if it has no source. */
export type Entry = StaticHtml & { path: string; locale: string; own?: boolean };

/** Finds the prerendered HTML for a decoded path with no base path, or returns why it is not a static file. */
export function locateHtml(build: NextBuild, site: Site, route: string, revocable: boolean): StaticHtml | string {
  const href = pageHref(site, route);
  if (build.rewrites.some((pattern) => pattern.test(href))) return 'a rewrite in next.config matches it';
  if (isFile(path.join(build.root, 'public', route))) return 'a file in public/ has its URL';

  const changes = whyRouteChanges(build, route);
  if (changes) return changes;
  const files = prerenderedAt(build, route);
  if (!files?.stem.startsWith('server/app/')) return "its HTML is not among the App Router's files";
  const { meta, stem } = files;
  if (meta.postponed) return 'a part of it is rendered for each request';
  if ((meta.status ?? 200) !== 200) return `it answers ${meta.status}`;
  const fingerprint = fingerprintOf(build, files, revocable);
  const own = Object.entries(meta.headers ?? {}).filter(([name]) => name !== TAGS_HEADER);
  const headers = {
    ...Object.fromEntries(own.map(([name, value]) => [name.toLowerCase(), [value].flat().join(', ')])),
    ...(build.config.poweredByHeader && { 'x-powered-by': 'Next.js' }),
    'x-nextjs-cache': 'HIT',
    'content-type': formatOf('html').contentType,
    vary: build.routesManifest.rsc.varyHeader,
    ...(build.config.generateEtags && { etag: `"${fingerprint.hash}"` }),
  };
  return { file: path.join(build.dist, `${stem}.html`), headers, fingerprint };
}
