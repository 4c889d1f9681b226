import { readdirSync, realpathSync, statSync, type Dirent } from 'node:fs';
import path from 'node:path';
import { segmentsWithin, statOf } from './files.js';

export interface Walk {
  /** Leaves out a file, or a folder with all that is in it. */
  skip?(name: string, file: string): boolean;
  /** Without it, a symbolic link counts as a file. */
  followLinks?: boolean;
  /** Is called with each folder before it is read, and with each file that is a followed link. */
  onFolder?(dir: string): void;
  onLinkedFile?(file: string): void;
  /** Is called with what cannot be walked; a link to a folder above it is `ELOOP`. Default: bad links are skipped. */
  onFault?(file: string, error: NodeJS.ErrnoException): void;
}

function passBadLinks(_file: string, error: NodeJS.ErrnoException): void {
  if (error.code !== 'ELOOP' && error.code !== 'ENOENT') throw error;
}

/** Each file under `root` as the names that lead to it, in one order on every system. None if `root` is no folder. */
export function filesUnder(root: string, walk: Walk = {}): string[][] {
  const { onFault = passBadLinks } = walk;
  const found: string[][] = [];

  function guarded(file: string, visit: () => void): void {
    try {
      visit();
    } catch (error) {
      onFault(file, error as NodeJS.ErrnoException);
    }
  }

  function visitEntry(entry: Dirent, file: string, names: string[], above: string[]): void {
    const isLink = entry.isSymbolicLink();
    const target = isLink && walk.followLinks ? statSync(file) : entry;
    if (target.isDirectory()) return visitFolder(file, names, above);
    if (!target.isFile() && !target.isSymbolicLink()) return;
    if (isLink && walk.followLinks) walk.onLinkedFile?.(file);
    found.push(names);
  }

  function visitFolder(dir: string, names: string[], above: string[]): void {
    const real = walk.followLinks ? realpathSync(dir) : dir;
    if (walk.followLinks && above.some((ancestor) => segmentsWithin(real, ancestor))) {
      throw Object.assign(new Error(`${dir} links to a folder above it`), { code: 'ELOOP' });
    }
    walk.onFolder?.(dir);
    for (const entry of readdirSync(dir, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1))) {
      const file = path.join(dir, entry.name);
      if (walk.skip?.(entry.name, file)) continue;
      guarded(file, () => visitEntry(entry, file, [...names, entry.name], [...above, real]));
    }
  }

  if (statOf(root)?.isDirectory()) guarded(root, () => visitFolder(root, [], []));
  return found;
}
