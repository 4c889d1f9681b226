import { rmSync } from 'node:fs';
import path from 'node:path';
import { createInterface } from 'node:readline/promises';
import { UserError } from '../system/errors.js';
import { defineCommand } from './command.js';
import { App } from './init/app.js';
import { apply } from './init/apply.js';
import { packageManagerOf } from './init/facts/package-manager.js';
import type { Change } from './init/plan.js';
import { diffOf, planRemoval, recordChanges } from './init/remove.js';
import { planInit } from './init/steps/index.js';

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

function shapeLine({ next, typescript, appDir, pagesDir }: App): string {
  const routers = [appDir && `App Router in ${appDir}/`, pagesDir && `Pages Router in ${pagesDir}/`];
  return [`Next.js ${next}`, typescript ? 'TypeScript' : 'JavaScript', ...routers.filter(Boolean)].join(', ');
}

function changeLine({ file, before, text, to }: Change): string {
  if (to) return `  move    ${file} -> ${to}`;
  if (before === undefined) return `  create  ${file}`;
  return text === undefined ? `  delete  ${file}` : `  edit    ${file}`;
}

function trial(app: App): string {
  const start = app.scripts.dev ? `${packageManagerOf(app).name} run dev` : 'npx next dev';
  const port = /(?:\s-p|--port|\bPORT)[ =]?(\d+)/.exec(app.scripts.dev ?? '')?.[1] ?? '3000';
  const url = `http://localhost:${port}${app.setting('basePath') || '/'}`;
  // Double quotes are the ones that every shell takes.
  return `With the app running (${start}), this shows the home page in markdown:\n\n  curl -L -H "Accept: text/markdown" ${url}`;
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
    const app = new App(cwd);
    const plan = options.remove ? planRemoval(cwd) : await planInit(app, options.mcp);
    const { changes, todos, notes } = plan;
    const status = todos.length > 0 ? 1 : 0;
    const again = `Make those edits, then run \`next-negotiate init${options.remove ? ' --remove' : ''}\` again.`;
    const byHand = status ? [...todos, again] : [];
    const show = (...paragraphs: string[]): void => paragraphs.forEach((text) => print(`\n${text}`));
    if (changes.length === 0) {
      print(status ? 'Nothing was changed.' : 'This app is set up. There is nothing to change.');
      show(...byHand);
      return status;
    }
    const diffs = changes.map((change) => diffOf(change).trimEnd());
    if (!options.remove) recordChanges(plan);
    print([shapeLine(app), '', ...new Set(changes.map(changeLine))].join('\n'));
    if (options['dry-run']) {
      show(...diffs, ...notes, ...byHand, 'This was a dry run: nothing was changed.');
      return status;
    }
    if (!options.yes && !(await confirm())) {
      print('Nothing was changed.');
      return 1;
    }
    apply(cwd, changes);
    if (options.remove) rmSync(path.join(cwd, '.negotiate'), { recursive: true, force: true });
    else if (!app.packages.includes('next-negotiate'))
      notes.push('package.json does not list next-negotiate. Install it before you build.');
    show(...notes, ...(status || options.remove ? byHand : [trial(app)]));
    return status;
  },
});
