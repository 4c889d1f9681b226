import { copyFileSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { ARCHIVE_FILE, READER_MARK, storeDir } from '../../store/layout.js';
import { relativePath } from '../../system/files.js';
import { filesUnder } from '../../system/walk.js';
import { extendArchive, isArchived } from '../output/archive.js';
import { StoreFolder } from '../output/folder.js';
import type { NextBuild } from '../pack/next-build.js';

/** `next build` made the standalone folder before these files of the store were there to trace. */
export async function copyToStandalone(build: NextBuild, from: StoreFolder, names: string[]): Promise<void> {
  const root = path.join(build.dist, 'standalone', build.relativeAppDir);
  if (!existsSync(path.join(root, storeDir('build')))) return;
  const to = new StoreFolder(root, 'build');
  for (const name of names) await to.fill(name, async (scratch) => copyFileSync(from.path(name), scratch));
}

/** Whether any of a function's own code can open the store. */
function readsStore(build: NextBuild, trace: string, traced: string[], known: Map<string, boolean>): boolean {
  const code = [trace.replace(/\.nft\.json$/, ''), ...traced.map((name) => path.resolve(path.dirname(trace), name))];
  return code
    .filter((file) => file.endsWith('.js') && file.startsWith(build.dist))
    .some((file) => {
      if (!known.has(file)) known.set(file, existsSync(file) && readFileSync(file).includes(READER_MARK));
      return known.get(file);
    });
}

/**
 * Adds files of the store to each function that has the store's `index`, for a host that goes by Next's traces. Where
 * the functions have the archive, the files go into that, and those that cannot read the store lose it.
 */
export async function addToTraces(build: NextBuild, from: StoreFolder, index: string, names: string[]): Promise<void> {
  const hasArchive = existsSync(from.path(ARCHIVE_FILE));
  if (hasArchive) await extendArchive(from, names);
  const added = names.filter((name) => !hasArchive || !isArchived(name));
  const server = path.join(build.dist, 'server');
  const files = filesUnder(server, { skip: (name) => name.endsWith('.segments') }).map((found) =>
    path.join(server, ...found),
  );
  const known = new Map<string, boolean>();
  for (const file of files.filter((each) => each.endsWith('.nft.json'))) {
    const trace = JSON.parse(readFileSync(file, 'utf8')) as { files: string[] };
    const nameOf = (name: string): string => relativePath(path.dirname(file), from.path(name));
    if (!trace.files.includes(nameOf(index))) continue;
    const traced =
      hasArchive && !readsStore(build, file, trace.files, known)
        ? trace.files.filter((name) => ![index, ARCHIVE_FILE].map(nameOf).includes(name))
        : [...new Set([...trace.files, ...added.map(nameOf)])];
    writeFileSync(file, JSON.stringify({ ...trace, files: traced }));
  }
}
