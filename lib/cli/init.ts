import { createInterface } from 'node:readline/promises';
import { UserError } from '../system/errors.js';
import { defineCommand } from './command.js';
import { apply } from './init/apply.js';
import { planInit } from './init/plan.js';
import { adviceLines, changeLines, diffLines, todoLines } from './init/report.js';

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
  },
  async run({ options, cwd, print }) {
    const plan = await planInit(cwd, { mcp: options.mcp });
    const show = (lines: string[]): void => lines.forEach((line) => print(line));
    const status = plan.todos.length > 0 ? 1 : 0;
    if (plan.changes.length === 0) {
      show(status ? ['Nothing was changed.', ...todoLines(plan)] : ['This app is set up. There is nothing to change.']);
      return status;
    }
    show(changeLines(plan));
    if (options['dry-run']) {
      show([...diffLines(plan), ...todoLines(plan), '', 'This was a dry run: nothing was changed.']);
      return status;
    }
    if (!options.yes && !(await confirm())) {
      print('Nothing was changed.');
      return 1;
    }
    apply(cwd, plan.changes);
    show([...adviceLines(plan), ...todoLines(plan)]);
    return status;
  },
});
