import { statSync, type Stats } from 'node:fs';
import path from 'node:path';

/** `undefined` for any path that leads nowhere, however it fails. */
export function statOf(file: string): Stats | undefined {
  try {
    return statSync(file, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

export function isFile(file: string): boolean {
  return statOf(file)?.isFile() ?? false;
}

/** The file as the disk spells it: a link may have composed accents where the name has decomposed ones. */
export function findFile(file: string): string | undefined {
  return [...new Set([file, file.normalize('NFC'), file.normalize('NFD')])].find(isFile);
}

/** The names that lead from `dir` down to `file`, or `undefined` if it is not inside. */
export function segmentsWithin(dir: string, file: string): string[] | undefined {
  const relative = path.relative(dir, file);
  const segments = relative.split(path.sep);
  return segments[0] === '..' || path.isAbsolute(relative) ? undefined : segments;
}

/** With forward slashes on every system. */
export function relativePath(from: string, to: string): string {
  return path.relative(from, to).split(path.sep).join('/');
}

/** `dir` and each folder above it, the nearest first. */
export function foldersUp(dir: string): string[] {
  return dir === path.dirname(dir) ? [dir] : [dir, ...foldersUp(path.dirname(dir))];
}
