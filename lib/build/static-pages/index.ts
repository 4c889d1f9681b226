import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { recordedVariants, textOf, type PageRef } from '../../derive/variants.js';
import { RENDERERS } from '../../formats/index.js';
import { formatOf, type StoredFormat } from '../../http/formats.js';
import { ownCanonical } from '../../routing/own-page.js';
import { listOf, STATIC_DIR, type StaticPage } from '../../routing/static-pages.js';
import { keyOf } from '../../store/prerender-record.js';
import type { Store } from '../../store/read.js';
import { hashOfValue } from '../../system/hash.js';
import { storeOfBuild } from '../app/built-store.js';
import type { NextBuild } from '../pack/next-build.js';
import type { Changes } from '../pack/revalidation.js';
import { bundlesIn, writeList } from './bundle.js';
import { chooseStaticPages, whyNoStaticPages } from './choose.js';

const FORMATS = Object.keys(RENDERERS) as StoredFormat[];

async function writePage(store: Store, page: PageRef, dir: string): Promise<StaticPage> {
  const { publicPages, translations } = store.prerenderRecord!;
  const publicPage = publicPages[keyOf(page)]!;
  const { meta, body } = recordedVariants(store, page, publicPage);
  const bodies = await Promise.all(FORMATS.map((format) => body(format)));
  const id = hashOfValue([meta.locale, bodies.map(({ hash }) => hash)]);
  for (const [at, format] of FORMATS.entries())
    writeFileSync(path.join(dir, id + formatOf(format).suffix), await textOf(store, bodies[at]!));
  const entry = { id, tokens: (await body('markdown')).tokens, robots: publicPage.headers?.['x-robots-tag'] };
  if (page.locale) return { ...entry, canonical: meta.canonical };
  const canonical = meta.canonical ?? ownCanonical(store.index.site, { path: page.path, search: '' }, true);
  return { ...entry, canonical, language: meta.locale, translations: translations?.[page.path] };
}

/**
 * In a build for a host with no response hook, writes the formats of the pages that are public for good as static files,
 * and gives the lines that report it. It must run after the prerender record is written.
 */
export async function writeStaticPages(build: NextBuild, { revocable }: Changes): Promise<string[]> {
  if (!build.hasStaticPages) return [];
  const dir = path.join(build.dist, STATIC_DIR);
  const bundles = bundlesIn(build.dist);
  for (const bundle of bundles) writeList(bundle, '');
  rmSync(dir, { recursive: true, force: true });
  const store = await storeOfBuild(build.root);
  if (!store.prerenderRecord || bundles.length === 0) return [];
  const reason = whyNoStaticPages(build, store.index);
  if (reason) return [`No page's formats are static files, because ${reason}.`];

  const pages: Record<string, StaticPage> = {};
  const chosen = chooseStaticPages(store.index, store.prerenderRecord, revocable);
  if (chosen.length > 0) mkdirSync(dir, { recursive: true });
  for (const page of chosen) pages[keyOf(page)] = await writePage(store, page, dir);
  for (const bundle of bundles) writeList(bundle, listOf(pages));
  const total = Object.keys(store.prerenderRecord.publicPages).length;
  const why = revocable ? ' The app uses next/cache, so a page may be revalidated.' : '';
  return [`The formats of ${chosen.length} of ${total} converted pages are static files.${why}`];
}
