import { applyPatch, createTwoFilesPatch, FILE_HEADERS_ONLY, parsePatch, reversePatch } from 'diff';
import { UserError } from '../../system/errors.js';
import { Plan, type Change } from './plan.js';

const RECORD = '.negotiate-init.patch';
const HEADER = 'What `next-negotiate init` changed. Commit this file: `init --remove` applies it in reverse.\n';

/** An import of one of our entry points, or our build step. */
const WIRING = /['"]next-negotiate\/|next-negotiate postbuild/;

/** A change as `git diff` shows it. */
export function diffOf({ file, before, text, to }: Change): string {
  if (to) return `diff --git a/${file} b/${to}\nrename from ${file}\nrename to ${to}\n`;
  const a = before === undefined ? '/dev/null' : `a/${file}`;
  const b = text === undefined ? '/dev/null' : `b/${file}`;
  const options = { context: 3, headerOptions: FILE_HEADERS_ONLY };
  const patch = createTwoFilesPatch(a, b, before ?? '', text ?? '', undefined, undefined, options);
  return `diff --git a/${file} b/${file}\n${patch}`;
}

/** Adds the plan's changes to the record of all that `init` has done. */
export function recordChanges(plan: Plan): void {
  plan.write(RECORD, (plan.read(RECORD) ?? HEADER) + plan.changes.map((change) => `\n${diffOf(change)}`).join(''));
}

/**
 * The record in reverse. An edit that the user has made since stays. If one is in the way of removing our wiring,
 * nothing is changed, because an app with half of the wiring does not build.
 */
export function planRemoval(root: string): Plan {
  const plan = new Plan(root);
  const record = plan.read(RECORD);
  if (record === undefined) {
    throw new UserError(`There is no ${RECORD} to undo. The install guide lists the edits to take out by hand.`);
  }
  /** By file, the lines that could not be put back. */
  const conflicts = new Map<string, string[]>();
  for (const patch of parsePatch(record).reverse()) {
    const from = patch.oldFileName!.slice(2);
    const file = patch.newFileName!.slice(2);
    const before = plan.read(file);
    if (before === undefined) continue;
    const undo = reversePatch(patch);
    const text = applyPatch(before, undo, { fuzzFactor: 3 });
    const isNew = patch.oldFileName === '/dev/null';
    if (patch.isRename && plan.read(from) === undefined) plan.changes.push({ file, to: from });
    else if (isNew && text === '') plan.write(file, undefined);
    else if (!isNew && !patch.isRename && text !== false) plan.write(file, text);
    else conflicts.set(file, [...(conflicts.get(file) ?? []), ...undo.hunks.flatMap(({ lines }) => lines)]);
  }
  plan.write(RECORD, undefined);
  const refusal = new Plan(root);
  for (const [file, lines] of conflicts) {
    const isInTheWay = WIRING.test(plan.read(file) ?? '') && WIRING.test(lines.join('\n'));
    if (isInTheWay) refusal.leave(file, 'you have edited it since `init` did', lines);
    else plan.notes.push(`${file} stays as it is, because of an edit made since \`init\`.`);
  }
  plan.notes.push('Now take out your own imports of next-negotiate, if there are any, and uninstall the package.');
  return refusal.todos.length > 0 ? refusal : plan;
}
