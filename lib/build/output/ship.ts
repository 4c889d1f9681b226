import { copyFileSync, existsSync, linkSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { ARCHIVE_FILE, INLINED_FILE, PACK_FILE, READER_MARK, SHIPPED_DIR } from '../../store/layout.js';
import { relativePath } from '../../system/files.js';
import { pathsUnder } from '../../system/walk.js';
import type { NextBuild } from '../pack/next-build.js';
import { extendArchive, isArchived } from './archive.js';
import { StoreFolder } from './folder.js';
import { isForWorkers, writeInlined } from './inline.js';

/** `relativeAppDir` is not known before Next has made a standalone folder. */
type Destination = Pick<NextBuild, 'root' | 'dist' | 'config'> & { relativeAppDir?: string };

const TAKEN_FILE = 'taken-by-adapter';

/** A hard link takes no space, and is safe because a build replaces the store's files and never writes into them. */
function copyTo(dir: string, folder: StoreFolder, present: string[], absent: string[]): void {
  for (const name of [...present, ...absent]) rmSync(path.join(dir, name), { force: true });
  for (const parent of new Set(present.map((name) => path.dirname(name))))
    mkdirSync(path.join(dir, parent), { recursive: true });
  for (const name of new Set(present)) {
    try {
      linkSync(folder.path(name), path.join(dir, name));
    } catch {
      copyFileSync(folder.path(name), path.join(dir, name));
    }
  }
}

/**
 * Adds files of `dir` to the trace of each route whose own code can open the store, and takes the `removed` ones out.
 * Hosts and standalone output copy the files that a route's trace lists, and no others.
 */
function updateTraces(dist: string, dir: string, added: string[], removed: string[]): void {
  if (added.length + removed.length === 0) return;
  const known = new Map<string, boolean>();
  const readsStore = (file: string): boolean => {
    if (!file.endsWith('.js') || !file.startsWith(dist)) return false;
    if (!known.has(file)) known.set(file, existsSync(file) && readFileSync(file).includes(READER_MARK));
    return known.get(file)!;
  };
  const skip = (name: string): boolean => name.endsWith('.segments');
  const built = ['app', 'pages'].flatMap((router) => pathsUnder(path.join(dist, 'server', router), { skip }));
  for (const file of built.filter((each) => each.endsWith('.nft.json'))) {
    const trace = JSON.parse(readFileSync(file, 'utf8')) as { files: string[] };
    const code = [path.basename(file, '.nft.json'), ...trace.files];
    if (!code.some((name) => readsStore(path.resolve(path.dirname(file), name)))) continue;
    const prefix = relativePath(path.dirname(file), dir);
    // Our files go last, because Turbopack's other lists refer to files by position.
    const files = new Set([...trace.files, ...added.map((name) => `${prefix}/${name}`)]);
    for (const name of removed) files.delete(`${prefix}/${name}`);
    writeFileSync(file, JSON.stringify({ ...trace, files: [...files] }));
  }
}

/** The files to ship for `names` on this host: themselves, or the archive or inlined file, which is updated. */
async function filesFor(root: string, folder: StoreFolder, names: string[]): Promise<string[]> {
  if (existsSync(folder.path(ARCHIVE_FILE))) {
    await extendArchive(folder, names);
    return [ARCHIVE_FILE, ...names.filter((name) => name.startsWith('data/') && !isArchived(name))];
  }
  if (!isForWorkers(root)) return names;
  writeInlined(folder);
  return [INLINED_FILE, ...names];
}

/**
 * Copies these files of the store, or all of them, into Next's output: `distDir`, the traces of the routes that read
 * them, and the standalone folder.
 */
export async function ship({ root, dist, config, relativeAppDir }: Destination, names?: string[]): Promise<void> {
  const folder = new StoreFolder(root, 'build');
  const dir = path.join(dist, SHIPPED_DIR);
  if (!names) rmSync(dir, { recursive: true, force: true });
  const wanted =
    names && existsSync(dir) ? names : [...folder.list('data'), ...folder.list('encoded'), ...(names ?? [])];
  const files = await filesFor(root, folder, wanted);
  const absent = names?.filter((name) => !existsSync(folder.path(name))) ?? [];
  const present = files.filter((name) => !absent.includes(name));
  copyTo(dir, folder, present, absent);

  // Only the response hook sends encoded bodies, and a serverless function has no hook.
  const isTraced = (name: string): boolean =>
    config.output === 'standalone' || !(name.startsWith('encoded/') || name === PACK_FILE);
  updateTraces(dist, dir, present.filter(isTraced), absent);
  if (relativeAppDir === undefined) return;
  const standalone = path.join(dist, 'standalone', relativeAppDir, path.relative(root, dir));
  if (existsSync(standalone)) copyTo(standalone, folder, present, absent);
}

/** Marks that an adapter has taken the output. A later change to the store would not reach the host. */
export function markTakenByAdapter(dist: string): void {
  writeFileSync(path.join(dist, SHIPPED_DIR, TAKEN_FILE), '');
}

export function isTakenByAdapter(dist: string): boolean {
  return existsSync(path.join(dist, SHIPPED_DIR, TAKEN_FILE));
}
