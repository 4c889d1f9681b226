import { mkdirSync, readFileSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { messageOf, UserError } from '../../system/errors.js';
import type { Change } from './step.js';

type Undo = () => void;

/** Writes atomically, so that a full disk or a crash leaves either the old text or the new. */
function replace(link: string, text: string): void {
  const file = realpathSync(link);
  const draft = `${file}.${process.pid}.tmp`;
  try {
    writeFileSync(draft, text, { mode: statSync(file).mode });
    renameSync(draft, file);
  } finally {
    rmSync(draft, { force: true });
  }
}

function make(root: string, change: Change, undos: Undo[]): void {
  const file = path.join(root, change.file);
  if (change.kind === 'move') {
    const to = path.join(root, change.to);
    writeFileSync(to, '', { flag: 'wx' });
    undos.push(() => rmSync(to, { force: true }));
    renameSync(file, to);
    undos.push(() => renameSync(to, file));
  } else if (change.kind === 'edit') {
    if (readFileSync(file, 'utf8') !== change.before) throw new Error('it has changed since it was read');
    replace(file, change.text);
    undos.push(() => replace(file, change.before));
  } else {
    const folder = mkdirSync(path.dirname(file), { recursive: true });
    if (folder) undos.push(() => rmSync(folder, { recursive: true }));
    writeFileSync(file, '', { flag: 'wx' });
    undos.push(() => rmSync(file));
    writeFileSync(file, change.text);
  }
}

/** Makes all the changes, or none. It overwrites no file that it has not read. */
export function apply(root: string, changes: Change[]): void {
  const undos: Undo[] = [];
  for (const change of changes) {
    try {
      make(root, change, undos);
    } catch (error) {
      undos.reverse().forEach((undo) => undo());
      throw new UserError(`Nothing was changed, since ${change.file} could not be written: ${messageOf(error)}`);
    }
  }
}
