import { lstatSync, realpathSync } from 'node:fs';
import path from 'node:path';
import { attempt, fail } from '../../input/fail.js';
import type { Problem } from '../../input/problems.js';
import { filesUnder } from '../../system/walk.js';
import { MARKDOWN_FILE } from './read.js';

export interface WalkOptions {
  /** Folders to leave out, because they are walked separately. */
  skip: string[];
  problems: Problem[];
  /** Is called with the real path of each folder before it is read, and of each file that is a link. */
  onFolder(dir: string): void;
  onLinkedFile(file: string): void;
}

function explain(file: string, error: NodeJS.ErrnoException): void {
  if (error.code === 'ELOOP') {
    fail(file, 1, 'This symbolic link makes a loop.', 'Remove it, or point it outside the folders above it.');
  }
  if (error.syscall !== 'stat' || !lstatSync(file).isSymbolicLink()) throw error;
  if (MARKDOWN_FILE.test(file)) fail(file, 1, 'This symbolic link leads nowhere.', 'Remove it or mend its target.');
}

/** The markdown files under `root` that are pages, in one order on every system. */
export function walkPages(root: string, options: WalkOptions): string[] {
  const found = filesUnder(root, {
    followLinks: true,
    skip: (name, file) => /^[_.]|^~\$|^node_modules$/.test(name) || options.skip.includes(file),
    onFolder: (dir) => options.onFolder(realpathSync(dir)),
    onLinkedFile: (file) => MARKDOWN_FILE.test(file) && options.onLinkedFile(realpathSync(file)),
    onFault: (file, error) => attempt(file, options.problems, () => explain(file, error)),
  });
  return found.map((names) => path.join(root, ...names)).filter((file) => MARKDOWN_FILE.test(file));
}
