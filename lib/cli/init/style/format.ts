import path from 'node:path';
import { messageOf } from '../../../system/errors.js';
import type { App } from '../app.js';
import type { Change, Step } from '../step.js';
import { eslintOf } from './eslint.js';
import { restyle } from './restyle.js';
import { biomeOf, prettierOf, type Formatter } from './tools.js';

const CODE = /\.[cm]?[jt]sx?$/;

type Writing = Extract<Change, { text: string }>;

function writesCode(change: Change): change is Writing {
  return change.kind !== 'move' && CODE.test(change.file);
}

/**
 * Formats a change. A file that was not already formatted by this tool is skipped, so that the user's lines stay as
 * they are.
 */
async function formatted(root: string, tool: Formatter, change: Change): Promise<Change> {
  if (!writesCode(change)) return change;
  const file = path.join(root, change.file);
  if (change.kind === 'edit' && (await tool.format(file, change.before)) !== change.before) return change;
  return { ...change, text: await tool.format(file, change.text) };
}

/** The changes as the app would write them. ESLint goes last, since it can fail the build. */
export async function inAppStyle(app: App, given: Change[]): Promise<Required<Pick<Step, 'changes' | 'notes'>>> {
  let changes = given.map((change) =>
    writesCode(change) && change.kind === 'create'
      ? { ...change, text: restyle(change.file, change.text, app.style) }
      : change,
  );
  const notes: string[] = [];
  for (const tool of [biomeOf(app) ?? prettierOf(app), eslintOf(app)].filter((each) => each !== undefined)) {
    try {
      const done: Change[] = [];
      for (const change of changes) done.push(await formatted(app.root, tool, change));
      changes = done;
    } catch (error) {
      const reason = messageOf(error).trim().split('\n')[0];
      notes.push(`${tool.name} did not run, so format the files above before you build. It said: ${reason}`);
    }
  }
  return { changes, notes };
}
