import { existsSync, mkdirSync, readdirSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { UserError } from '../system/errors.js';
import { foldersUp } from '../system/files.js';

const MARKER = '.next-negotiate-export';
const STAGING = '.staging-';

/** Refuses a folder that holds anything but an earlier export. */
export function checkFolder(out: string): void {
  if (!existsSync(out)) return;
  if (!statSync(out).isDirectory()) throw new UserError(`${out} is a file. Give --out a new or empty folder.`);
  if (readdirSync(out).length > 0 && !existsSync(path.join(out, MARKER))) {
    throw new UserError(`${out} is not empty and is not an export, so it was left alone. Give --out another folder.`);
  }
}

/**
 * Lets `write` fill a fresh folder, then moves what it wrote into `out`, in place of the same names. If it fails, the
 * previous export is left as it was. Other names stay, such as the `run/` of an nginx that is serving.
 */
export async function replaceExport(out: string, write: (folder: string) => Promise<void>): Promise<void> {
  checkFolder(out);
  mkdirSync(out, { recursive: true });
  writeFileSync(path.join(out, MARKER), '`next-negotiate export` may replace its files in this folder.\n');
  mkdirSync(path.join(out, 'run'), { recursive: true });
  for (const name of readdirSync(out).filter((each) => each.startsWith(STAGING))) {
    rmSync(path.join(out, name), { recursive: true, force: true });
  }
  const staging = path.join(out, STAGING + process.pid);
  const staged = path.join(staging, 'new');
  mkdirSync(path.join(staged, 'files'), { recursive: true });
  try {
    await write(staged);
    for (const name of readdirSync(staged)) {
      if (existsSync(path.join(out, name))) renameSync(path.join(out, name), path.join(staging, name));
      renameSync(path.join(staged, name), path.join(out, name));
    }
  } finally {
    rmSync(staging, { recursive: true, force: true });
  }
}

/** The first folder on the way to `folder` that other users cannot enter, such as nginx's workers under root. */
export function closedToOthers(folder: string): string | undefined {
  return foldersUp(folder).findLast((dir) => (statSync(dir).mode & 1) === 0);
}
