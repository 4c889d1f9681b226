import { copyFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { withApp } from '../build/app/serve.js';
import { createProgress } from '../build/progress.js';
import { inFallbackOrder, isUnder } from '../http/site.js';
import { readingsOf } from '../http/target.js';
import type { Store } from '../store/read.js';
import { UserError } from '../system/errors.js';
import { writeVariants } from './files.js';
import { checkFolder, replaceExport } from './folder.js';
import { configFiles } from './nginx/config.js';
import { checkFit, Tables } from './nginx/tables.js';
import type { ExportOptions } from './options.js';
import { openBuilt, originOf } from './origin.js';
import { record, type Origin } from './record.js';
import { resourcesOf } from './resources.js';
import { Unexportable, type Left, type Recording, type Resource } from './types.js';

export interface Report {
  exported: Record<Resource['kind'], number>;
  left: Left[];
}

const BATCH = 16;

const SCRIPT = new URL('../nginx/negotiate.js', import.meta.url);

/** Makes a function that exports one resource into `folder`, or says why it cannot. */
function exporter(
  store: Store,
  origin: Origin,
  folder: string,
): (resource: Resource | Left) => Promise<Recording | string> {
  const taken = new Set<string>();
  return async (resource) => {
    if ('reason' in resource) return resource.reason;
    const keys = resource.routes.map((route) => route.href.toLowerCase());
    // nginx's tables ignore letter case.
    if (keys.some((key) => taken.has(key))) return 'its URL differs from another by letter case alone';
    keys.forEach((key) => taken.add(key));
    try {
      const recording = await record(origin, resource);
      checkFit(recording);
      await writeVariants(folder, store.dir, recording);
      return recording;
    } catch (error) {
      if (error instanceof Unexportable) return error.message;
      throw error;
    }
  };
}

/** Like `Promise.all`, but nothing is still writing when it rejects. */
async function allSettled<T>(promises: Promise<T>[]): Promise<T[]> {
  await Promise.allSettled(promises);
  return Promise.all(promises);
}

async function exportAll(
  resources: (Resource | Left)[],
  exportOne: ReturnType<typeof exporter>,
  tables: Tables,
  note: (line: string) => void,
): Promise<Report> {
  const report: Report = { exported: { page: 0, file: 0 }, left: [] };
  const markDone = createProgress<Resource | Left>('Exporting', resources.length, note);
  for (let done = 0; done < resources.length; done += BATCH) {
    const batch = resources.slice(done, done + BATCH);
    for (const [at, result] of (await allSettled(batch.map(exportOne))).entries()) {
      const { kind, path: named } = batch[at]!;
      markDone(batch[at]!);
      if (typeof result === 'string') {
        report.left.push({ kind, path: named, reason: result });
        continue;
      }
      tables.add(result);
      report.exported[kind]++;
    }
  }
  return report;
}

function wantedResources(store: Store, exclude: string[]): (Resource | Left)[] {
  const { index } = store;
  const prerenderRecord = store.prerenderRecord!;
  // A page with no source has its language in its path.
  const isAt = (path: string, prefix: string): boolean =>
    isUnder(path, prefix) || isUnder(readingsOf(index.site, path)[0]!.path, prefix);
  const paths = [...Object.keys({ ...index.pages, ...index.files, ...prerenderRecord.files }), ...prerenderRecord.own];
  // A typo in --exclude would export pages that were meant to stay with Next, so a prefix must match something.
  const unmatched = exclude.find((prefix) => !paths.some((each) => isAt(each, prefix)));
  if (unmatched)
    throw new UserError(`--exclude ${unmatched} matches no page. Give a path with no base path, language or suffix.`);
  const all = resourcesOf({ index, prerenderRecord });
  return all.filter((each) => !exclude.some((prefix) => isAt(each.path, prefix)));
}

/** Records the production build in `options.root` as files and an nginx config. */
export async function exportSite(options: ExportOptions, note: (line: string) => void): Promise<Report> {
  checkFolder(options.out);
  const built = await openBuilt(options.root, note);
  const { store } = built;
  const { site } = store.index;
  const resources = wantedResources(store, options.exclude);
  return withApp(options.root, (server) =>
    replaceExport(options.out, async (folder) => {
      const tables = new Tables();
      const origin = originOf(built, server);
      const report = await exportAll(resources, exporter(store, origin, path.join(folder, 'files')), tables, note);
      const locales = inFallbackOrder(Object.keys(site.locales), site.defaultLocale);
      const files = configFiles({ locales, dictionary: origin.dictionary }, tables, options);
      for (const [name, text] of Object.entries(files)) writeFileSync(path.join(folder, name), text);
      copyFileSync(SCRIPT, path.join(folder, 'negotiate.js'));
      return report;
    }),
  );
}
