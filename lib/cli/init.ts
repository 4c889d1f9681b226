import { rmSync } from 'node:fs';
import path from 'node:path';
import { createInterface } from 'node:readline/promises';
import { UserError } from '../system/errors.js';
import { defineCommand } from './command.js';
import { readApp } from './init/app.js';
import { apply } from './init/apply.js';
import { planInit } from './init/plan.js';
import { planRemoval, recordChanges } from './init/remove.js';
import { adviceFor, changeLine, diffOf, paragraphs, shapeLine, todoLines } from './init/report.js';

async function confirm(): Promise<boolean> {
  if (!process.stdin.isTTY) {
    throw new UserError('There is no terminal to ask in. Pass --yes to make these changes, or --dry-run to see them.');
  }
  const terminal = createInterface({ input: process.stdin, output: process.stderr });
  // Ctrl+D closes the prompt, and leaves the question unanswered.
  const closed = new Promise<string>((resolve) => terminal.once('close', () => resolve('no')));
  const answer = await Promise.race([terminal.question('Make these changes? [Y/n] ').catch(() => 'no'), closed]);
  terminal.close();
  return /^(y|yes)?$/i.test(answer.trim());
}

export const command = defineCommand({
  options: {
    yes: { type: 'boolean', short: 'y', help: 'Make the changes without asking' },
    'dry-run': { type: 'boolean', help: 'Show the changes as a diff, and make none' },
    mcp: { type: 'boolean', help: 'Add an MCP endpoint too' },
    remove: { type: 'boolean', help: 'Undo all that `init` has done, and keep your own edits' },
  },
  async run({ options, cwd, print }) {
    if (options.remove && options.mcp) throw new UserError('--remove undoes all of `init`, so it takes no --mcp.');
    const app = readApp(cwd);
    const { changes, todos, notes } = options.remove ? planRemoval(cwd) : await planInit(app, options.mcp);
    const record = options.remove ? [] : [recordChanges(cwd, changes)];
    const show = (lines: string[]): void => lines.forEach((line) => print(line));
    const byHand = todoLines(todos, options.remove ? 'init --remove' : 'init');
    const status = todos.length > 0 ? 1 : 0;
    if (changes.length === 0) {
      show(status ? ['Nothing was changed.', ...byHand] : ['This app is set up. There is nothing to change.']);
      return status;
    }
    show([shapeLine(app), '', ...new Set([...changes, ...record].map(changeLine))]);
    if (options['dry-run']) {
      const diffs = changes.map((change) => diffOf(change).trimEnd());
      show([...paragraphs([...diffs, ...notes]), ...byHand, '', 'This was a dry run: nothing was changed.']);
      return status;
    }
    if (!options.yes && !(await confirm())) {
      print('Nothing was changed.');
      return 1;
    }
    apply(cwd, [...changes, ...record]);
    if (options.remove) rmSync(path.join(cwd, '.negotiate'), { recursive: true, force: true });
    show([...paragraphs([...notes, ...(options.remove ? [] : adviceFor(app, todos))]), ...byHand]);
    return status;
  },
});
