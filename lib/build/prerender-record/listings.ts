import { cpSync, existsSync, readFileSync, rmSync } from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { hrefOf } from '../../derive/anonymous.js';
import type { AnonymousPage } from '../../derive/variants.js';
import { isFitToList, withheldIn } from '../../derive/withhold.js';
import { keyOf, type Moves } from '../../store/prerender-record.js';
import type { Store } from '../../store/read.js';
import { anonymousClient } from '../app/anonymous-client.js';
import { withApp } from '../app/serve.js';
import type { NextBuild } from '../pack/next-build.js';
import { prerenderedAt, type Prerendered } from './prerendered.js';
import type { PageResult } from './record-page.js';

const PARTS = ['.html', '.rsc', '.segments', '.json'];
const WRITTEN_WITHIN_MS = 5000;

/** The keys of the sources that some listing names, and should not. */
export function withheldOf(store: Store, pages: PageResult[], moved: Moves): string[] {
  const anonymous = new Map(pages.map((each) => [keyOf(each.page), each.anonymous]));
  const listed = pages.flatMap(({ page }) => withheldIn(store, page, 'all'));
  const withheld = listed.filter((each) => !isFitToList(store, each, anonymous.get(moved[keyOf(each)] ?? keyOf(each))));
  return [...new Set(withheld.map(keyOf))];
}

/** Next answers before it has written the page's files. */
async function isWritten(file: string, html: Buffer): Promise<boolean> {
  for (const end = Date.now() + WRITTEN_WITHIN_MS; Date.now() < end; await sleep(20)) {
    if (existsSync(file) && readFileSync(file).equals(html)) return true;
  }
  return false;
}

/** Copies the newly rendered files over the build's, because only those reach a host or the standalone folder. */
function adopt(build: NextBuild, { stem, again }: Prerendered): void {
  const standalone = path.join(build.dist, 'standalone', build.relativeAppDir, path.relative(build.root, build.dist));
  for (const part of PARTS) {
    const from = path.join(build.dist, again + part);
    const targets = [build.dist, standalone].map((dist) => path.join(dist, stem + part));
    for (const to of targets.filter((each) => each !== from && existsSync(each) && existsSync(from)))
      cpSync(from, to, { recursive: true });
  }
  if (again === stem) return;
  for (const part of [...PARTS, '.meta']) rmSync(path.join(build.dist, again + part), { recursive: true, force: true });
}

/**
 * Has Next prerender these pages once more, now that `getPage` knows what to leave out of their listings. Gives the
 * routes for which that failed.
 */
export async function renderAgain(store: Store, build: NextBuild, listings: AnonymousPage[]): Promise<string[]> {
  const { site } = store.index;
  const pages = listings.flatMap(({ route }) => {
    const files = route && prerenderedAt(build, route);
    return files ? { route, files, written: false } : [];
  });
  if (pages.length === 0) return [];
  async function render(server: string): Promise<void> {
    const send = anonymousClient(server, site.origin);
    const headers = { 'x-prerender-revalidate': build.revalidateToken };
    for (const page of pages) {
      const [built, again] = [page.files.stem, page.files.again].map((stem) => path.join(build.dist, `${stem}.html`));
      const before = readFileSync(built!);
      const { status, body } = await send('GET', hrefOf(site, { path: page.route }), {}, headers);
      page.written = status === 200 && !body.equals(before) && (await isWritten(again!, body));
    }
  }
  await withApp(build.root, render, {});
  for (const { files } of pages.filter(({ written }) => written)) adopt(build, files);
  return pages.flatMap(({ route, written }) => (written ? [] : route));
}
