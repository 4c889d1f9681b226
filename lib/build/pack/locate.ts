import path from 'node:path';
import { formatOf } from '../../http/formats.js';
import type { HeaderMap } from '../../http/headers.js';
import type { Site } from '../../http/site.js';
import { pageHref } from '../../http/urls.js';
import type { Fingerprint } from '../../next-internals/output.js';
import { isFile } from '../../system/files.js';
import { whyRouteChanges } from '../prerender-record/fixed.js';
import { prerenderedAt, TAGS_HEADER, fingerprintOf, type Meta } from '../prerender-record/prerendered.js';
import type { NextBuild } from './next-build.js';

/** HTML that Next would send unchanged to every reader until the next build. */
export interface StaticHtml {
  file: string;
  /** The headers that Next would send with it, except the ETag. */
  headers: HeaderMap;
  fingerprint?: Fingerprint;
}

function headersOf({ config, vary }: NextBuild, meta: Meta): HeaderMap {
  const own = Object.entries(meta.headers ?? {}).filter(([name]) => name !== TAGS_HEADER);
  return {
    ...Object.fromEntries(own.map(([name, value]) => [name.toLowerCase(), [value].flat().join(', ')])),
    ...(config.poweredByHeader && { 'x-powered-by': 'Next.js' }),
    'x-nextjs-cache': 'HIT',
    'content-type': formatOf('html').contentType,
    vary,
  };
}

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
  return {
    file: path.join(build.dist, `${stem}.html`),
    headers: headersOf(build, meta),
    fingerprint: fingerprintOf(build, files, revocable),
  };
}
