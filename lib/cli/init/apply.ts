import fs from 'node:fs';
import path from 'node:path';
import { messageOf, UserError } from '../../system/errors.js';
import type { Change } from './step.js';

type Undo = () => void;

/** Writes atomically, so that a full disk or a crash leaves either the old text or the new. */
function replace(link: string, text: string): void {
  const file = fs.realpathSync(link);
  const draft = `${file}.${process.pid}.tmp`;
  try {
    fs.writeFileSync(draft, text, { mode: fs.statSync(file).mode });
    fs.renameSync(draft, file);
  } finally {
    fs.rmSync(draft, { force: true });
  }
}

function make(root: string, change: Change, undos: Undo[]): void {
  const file = path.join(root, change.file);
  if ('before' in change && fs.readFileSync(file, 'utf8') !== change.before)
    throw new Error('it has changed since it was read');
  if (change.kind === 'move') {
    const to = path.join(root, change.to);
    fs.writeFileSync(to, '', { flag: 'wx' });
    undos.push(() => fs.rmSync(to, { force: true }));
    fs.renameSync(file, to);
    undos.push(() => fs.renameSync(to, file));
  } else if (change.kind === 'delete') {
    fs.rmSync(file);
    undos.push(() => fs.writeFileSync(file, change.before));
  } else if (change.kind === 'edit') {
    replace(file, change.text);
    undos.push(() => replace(file, change.before));
  } else {
    const folder = fs.mkdirSync(path.dirname(file), { recursive: true });
    if (folder) undos.push(() => fs.rmSync(folder, { recursive: true }));
    fs.writeFileSync(file, '', { flag: 'wx' });
    undos.push(() => fs.rmSync(file));
    fs.writeFileSync(file, change.text);
  }
}

function removeIfEmpty(folder: string): void {
  if (!fs.existsSync(folder) || fs.readdirSync(folder).length > 0) return;
  fs.rmdirSync(folder);
  removeIfEmpty(path.dirname(folder));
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
  for (const { kind, file } of changes) if (kind === 'delete') removeIfEmpty(path.dirname(path.join(root, file)));
}
