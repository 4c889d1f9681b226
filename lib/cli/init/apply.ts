import fs from 'node:fs';
import path from 'node:path';
import { messageOf, UserError } from '../../system/errors.js';
import type { Change } from './plan.js';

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

/** Makes an empty file, and fails if there is one already. */
function claim(file: string, undos: Undo[]): void {
  const folder = fs.mkdirSync(path.dirname(file), { recursive: true });
  if (folder) undos.push(() => fs.rmSync(folder, { recursive: true }));
  fs.writeFileSync(file, '', { flag: 'wx' });
  undos.push(() => fs.rmSync(file, { force: true }));
}

function make(root: string, { file: name, before, text, to }: Change, undos: Undo[]): void {
  const file = path.join(root, name);
  if (to) {
    claim(path.join(root, to), undos);
    fs.renameSync(file, path.join(root, to));
    undos.push(() => fs.renameSync(path.join(root, to), file));
  } else if (before === undefined) {
    claim(file, undos);
    fs.writeFileSync(file, text!);
  } else {
    if (fs.readFileSync(file, 'utf8') !== before) throw new Error('it has changed since it was read');
    if (text === undefined) fs.rmSync(file);
    else replace(file, text);
    undos.push(() => (text === undefined ? fs.writeFileSync(file, before) : replace(file, before)));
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
  for (const { file } of changes) removeIfEmpty(path.dirname(path.join(root, file)));
}
