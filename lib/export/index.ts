import { copyFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { withApp } from '../build/app/serve.js';
import { readNextBuild } from '../build/pack/next-build.js';
import { recordPublicPages } from '../build/prerender-record/index.js';
import { createProgress } from '../build/progress.js';
import { inFallbackOrder } from '../http/site.js';
import { openBuiltStore } from '../store/read.js';
import { writeVariants } from './files.js';
import { checkFolder, replaceExport } from './folder.js';
import { configFiles } from './nginx/config.js';
import { routingMaps } from './nginx/routing.js';
import { checkFit, Tables } from './nginx/tables.js';
import type { ExportOptions } from './options.js';
import { Recorder } from './record.js';
import { resourcesOf } from './resources.js';
import { Unexportable, type Answer, type Resource, type Route } from './types.js';

type Note = (line: string) => void;

const BATCH = 16;

/** Writes the files of `resources` into `folder`, and gives a `reason` to each one that cannot be exported. */
async function exportAll(resources: Resource[], recorder: Recorder, folder: string, note: Note): Promise<Tables> {
  const taken = new Set<string>();
  async function exportOne(resource: Resource): Promise<Route<Answer>[]> {
    const keys = (resource.routes ?? []).map((route) => route.href.toLowerCase());
    // nginx's tables ignore letter case.
    if (keys.some((key) => taken.has(key))) throw new Unexportable('its URL differs from another by letter case alone');
    keys.forEach((key) => taken.add(key));
    const routes = await recorder.record(resource);
    routes.forEach(checkFit);
    const answers = routes.flatMap((route) => route.variants);
    await writeVariants(folder, recorder.store.files, answers);
    return routes;
  }
  const tables = new Tables();
  const markDone = createProgress<number>('Exporting', resources.length, note);
  for (let done = 0; done < resources.length; done += BATCH) {
    const batch = resources.slice(done, done + BATCH);
    // All settle first, so that nothing is still writing when this throws.
    for (const [at, result] of (await Promise.allSettled(batch.map(exportOne))).entries()) {
      if (result.status === 'fulfilled') tables.add(batch[at]!.path, result.value);
      else if (result.reason instanceof Unexportable) batch[at]!.reason = result.reason.message;
      else throw result.reason;
      markDone(done + at);
    }
  }
  return tables;
}

/** Records the production build in `root` as files and an nginx config. What stays with Next has a `reason`. */
export async function exportSite(root: string, options: ExportOptions, note: Note): Promise<Resource[]> {
  checkFolder(options.out);
  let store = await openBuiltStore(root);
  const { site, routes } = store.index;
  const build = readNextBuild(root, routes.distDir);
  if (!store.prerenderRecord) {
    note('`next-negotiate postbuild` has not run for this build. Asking the app which pages are public.');
    await recordPublicPages(store, build, note);
    store = await openBuiltStore(root);
  }
  const resources = resourcesOf({ index: store.index, prerenderRecord: store.prerenderRecord! }, options.exclude);
  await withApp(root, (server) =>
    replaceExport(options.out, async (folder) => {
      const recorder = new Recorder(store, build, server);
      const tables = await exportAll(resources, recorder, path.join(folder, 'files'), note);
      const routing = routingMaps(inFallbackOrder(Object.keys(site.locales), site.defaultLocale), recorder.dictionary);
      for (const [name, text] of configFiles(routing, tables, options)) writeFileSync(path.join(folder, name), text);
      copyFileSync(new URL('../nginx/negotiate.js', import.meta.url), path.join(folder, 'negotiate.js'));
    }),
  );
  return resources;
}
