import { realpathSync } from 'node:fs';
import path from 'node:path';
import { walkSync, type Entry } from '@nodelib/fs.walk';
import { segmentsWithin, statOf } from './files.js';

export interface Walk {
  /** Leaves out a file, or a folder with all that is in it. */
  skip?(name: string, file: string): boolean;
  /** Without it, a folder that cannot be read is an error. */
  skipsUnreadable?: boolean;
  /** Is called with each folder before it is read. */
  onFolder?(dir: string): void;
  /** Is called with each link to a folder above it, which is not followed. */
  onLoop?(link: string): void;
}

/** Whether a folder is, or holds, one of those that the walk came through. */
function isLoop(real: string, above: string, root: string): boolean {
  return !!segmentsWithin(real, realpathSync(above)) || (above !== root && isLoop(real, path.dirname(above), root));
}

/** Each file under `dir` as the names that lead to it, sorted. Links are followed, and a broken one counts as a file. */
export function filesUnder(dir: string, { skip, skipsUnreadable = false, onFolder, onLoop }: Walk = {}): string[][] {
  const root = path.resolve(dir);
  if (!statOf(root)?.isDirectory()) return [];
  function enters({ name, path: folder }: Entry): boolean {
    if (skip?.(name, folder)) return false;
    const loops = isLoop(realpathSync(folder), path.dirname(folder), root);
    (loops ? onLoop : onFolder)?.(folder);
    return !loops;
  }
  onFolder?.(root);
  const entries = walkSync(root, {
    followSymbolicLinks: true,
    throwErrorOnBrokenSymbolicLink: false,
    errorFilter: ({ code }) => skipsUnreadable || code === 'ENOENT',
    deepFilter: enters,
    entryFilter: ({ name, path: file, dirent }) => (dirent.isFile() || dirent.isSymbolicLink()) && !skip?.(name, file),
  });
  // Joined by NUL, a folder sorts by its name alone.
  const keys = entries.map((entry) => entry.path.slice(root.length + 1).replaceAll(path.sep, '\0'));
  return keys.sort().map((key) => key.split('\0'));
}

/** The same files, each joined to `dir`. */
export function pathsUnder(dir: string, walk?: Walk): string[] {
  return filesUnder(dir, walk).map((names) => path.join(dir, ...names));
}
