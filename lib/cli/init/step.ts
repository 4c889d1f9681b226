/** File names are relative to the app, with forward slashes. */
export type Change =
  | { kind: 'create'; file: string; text: string }
  | { kind: 'edit'; file: string; before: string; text: string }
  | { kind: 'delete'; file: string; before: string }
  | { kind: 'move'; file: string; to: string };

/** What is left for the user, since it cannot be done safely. */
export interface Todo {
  file: string;
  reason: string;
  lines: string[];
}

/** What one part of the wiring needs. */
export interface Step {
  changes?: Change[];
  todos?: Todo[];
  notes?: string[];
}

/** Says why a file must be left as it is. */
export class Unsafe extends Error {}

/** Runs `plan`. If that finds `file` unsafe to edit, the user is given `lines` to add instead. */
export function orByHand(file: string, lines: string[], plan: () => Step): Step {
  try {
    return plan();
  } catch (error) {
    if (!(error instanceof Unsafe)) throw error;
    return { todos: [{ file, reason: error.message, lines }] };
  }
}

export function create(file: string, ...lines: string[]): Change {
  return { kind: 'create', file, text: lines.join('\n') + '\n' };
}
