import { existsSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { oncePer } from '../../derive/remember.js';
import type { Fingerprint } from '../../next-internals/output.js';
import { isFile } from '../../system/files.js';
import { hashOf } from '../../system/hash.js';
import type { NextBuild } from '../pack/next-build.js';

/** What Next keeps beside a prerendered page. */
export interface Meta {
  status?: number;
  postponed?: string;
  headers?: Record<string, string | string[]>;
  routeCache?: { key: string };
}

/** A prerendered page's files. Both stems are relative to `distDir`, and have no extension. */
export interface Prerendered {
  stem: string;
  /** Where Next writes when it renders the page again. Older versions write over the build's files. */
  again: string;
  meta: Meta;
}

export const TAGS_HEADER = 'x-next-cache-tags';

export function tagsOf({ meta }: Prerendered): string[] {
  return String(meta.headers?.[TAGS_HEADER] ?? '').split(',');
}

/** A decoded path with no base path as Next's manifests name it: with `i18n`'s prefix, and without. */
export function namesOf({ config: { i18n } }: NextBuild, decoded: string): [key: string, bare: string] {
  const route = decoded.replace(/[#?]/g, encodeURIComponent);
  if (!i18n) return [route, route];
  const key = i18n.locales.includes(route.split('/')[1]!) ? route : `/${i18n.defaultLocale}${route}`.replace(/\/$/, '');
  return [key, key.replace(/^\/[^/]+/, '') || '/'];
}

const foldersOf = oncePer(({ dist }: NextBuild) => {
  const foldersIn = (dir: string): string[] =>
    (existsSync(path.join(dist, dir)) ? readdirSync(path.join(dist, dir)) : []).map((name) => `${dir}/${name}`);
  return { app: foldersIn('server/route-cache/APP_PAGE'), pages: foldersIn('server/route-cache/PAGES') };
});

/** For an adapter, Next 16.5 puts the files of each route in a folder of its own, which is named by a hash. */
function stemForAdapter(build: NextBuild, router: 'app' | 'pages', name: string): string | undefined {
  const stems = foldersOf(build)[router].map((folder) => `${folder}/$${name}`);
  const found = stems.filter((stem) => isFile(path.join(build.dist, `${stem}.html`)));
  return found.length === 1 ? found[0] : undefined;
}

export function prerenderedAt(build: NextBuild, route: string): Prerendered | undefined {
  const [key, bare] = namesOf(build, route);
  const data = (build.prerendered[key] ?? build.prerendered[bare])?.dataRoute;
  if (!data) return undefined;
  const router = data.endsWith('.rsc') ? 'app' : 'pages';
  const name = router === 'app' ? data.slice(0, -'.rsc'.length) : key === '/' ? '/index' : key;
  const stem = (build.config.adapterPath && stemForAdapter(build, router, name)) || `server/${router}${name}`;
  const [html, beside] = ['html', 'meta'].map((extension) => path.join(build.dist, `${stem}.${extension}`));
  if (!isFile(html!)) return undefined;
  const meta = (isFile(beside!) ? JSON.parse(readFileSync(beside!, 'utf8')) : {}) as Meta;
  return { stem, again: meta.routeCache ? `server${meta.routeCache.key}` : stem, meta };
}

export function fingerprintOf(build: NextBuild, files: Prerendered, revocable: boolean): Fingerprint {
  const hash = hashOf(readFileSync(path.join(build.dist, `${files.stem}.html`)));
  return { file: `${files.again}.html`, built: `${files.stem}.html`, hash, ...(revocable && { tags: tagsOf(files) }) };
}
