import { readFileSync } from 'node:fs';
import path from 'node:path';
import { applyPatch, parsePatch, reversePatch } from 'diff';
import { UserError } from '../../system/errors.js';
import { isFile } from '../../system/files.js';
import { diffOf } from './report.js';
import type { Change, Step } from './step.js';

const RECORD = '.negotiate-init.patch';
const HEADER = 'What `next-negotiate init` changed. Commit this file: `init --remove` applies it in reverse.\n';

/** An import of one of our entry points, or our build step. */
const WIRING = /['"]next-negotiate\/|next-negotiate postbuild/;

function readText(root: string, file: string): string | undefined {
  return isFile(path.join(root, file)) ? readFileSync(path.join(root, file), 'utf8') : undefined;
}

/** Adds `changes` to the record of all that `init` has done. */
export function recordChanges(root: string, changes: Change[]): Change {
  const before = readText(root, RECORD);
  const text = (before ?? HEADER) + changes.map((change) => `\n${diffOf(change)}`).join('');
  return before === undefined ? { kind: 'create', file: RECORD, text } : { kind: 'edit', file: RECORD, before, text };
}

/**
 * The record in reverse. An edit that the user has made since stays. If one is in the way of removing our wiring,
 * nothing is changed, because an app with half of the wiring does not build.
 */
export function planRemoval(root: string): Required<Step> {
  const record = readText(root, RECORD);
  if (record === undefined) {
    throw new UserError(`There is no ${RECORD} to undo. The install guide lists the edits to take out by hand.`);
  }
  const changes: Change[] = [];
  const texts = new Map<string, string | undefined>();
  const textOf = (file: string): string | undefined => (texts.has(file) ? texts.get(file) : readText(root, file));
  /** By file, the lines that could not be put back. */
  const conflicts = new Map<string, string[]>();
  for (const patch of parsePatch(record).reverse()) {
    const [from, file] = [patch.oldFileName!, patch.newFileName!].map((name) => name.slice(2)) as [string, string];
    const before = textOf(file);
    if (before === undefined) continue;
    const undo = reversePatch(patch);
    const text = applyPatch(before, undo, { fuzzFactor: 3 });
    const isNew = patch.oldFileName === '/dev/null';
    if (patch.isRename && textOf(from) === undefined) {
      changes.push({ kind: 'move', file, to: from });
      texts.set(from, before).set(file, undefined);
    } else if (isNew && text === '') {
      changes.push({ kind: 'delete', file, before });
      texts.set(file, undefined);
    } else if (!isNew && !patch.isRename && text !== false) {
      changes.push({ kind: 'edit', file, before, text });
      texts.set(file, text);
    } else conflicts.set(file, [...(conflicts.get(file) ?? []), ...undo.hunks.flatMap(({ lines }) => lines)]);
  }
  const todos = [...conflicts]
    .filter(([file, lines]) => WIRING.test(textOf(file) ?? '') && WIRING.test(lines.join('\n')))
    .map(([file, lines]) => ({ file, reason: 'you have edited it since `init` did', lines }));
  if (todos.length > 0) return { changes: [], todos, notes: [] };
  const notes = [
    ...[...conflicts.keys()].map((file) => `${file} stays as it is, because of an edit made since \`init\`.`),
    'Now take out your own imports of next-negotiate, if there are any, and uninstall the package.',
  ];
  return { changes: [...changes, { kind: 'delete', file: RECORD, before: record }], todos, notes };
}
