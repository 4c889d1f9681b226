import type { App } from './app.js';
import { formatChanges } from './format.js';
import type { Change, Step } from './step.js';
import { planGitignore } from './steps/gitignore.js';
import { planHandler } from './steps/handler.js';
import { planInstrumentation } from './steps/instrumentation.js';
import { planMcp } from './steps/mcp.js';
import { planMiddleware } from './steps/middleware.js';
import { planNegotiateConfig } from './steps/negotiate-config.js';
import { planNextConfig } from './steps/next-config.js';
import { planPackageJson } from './steps/package-json.js';
import { planExistingMarkdown } from './steps/existing-markdown.js';
import { planVercelJson } from './steps/vercel-json.js';

const STEPS = [
  planNegotiateConfig,
  planMiddleware,
  planExistingMarkdown,
  planHandler,
  planInstrumentation,
  planPackageJson,
  planVercelJson,
  planGitignore,
];

/** One change for each file. A later edit was made to the text of the earlier one, and so holds both. */
function changesOf(steps: Step[]): Change[] {
  const changes: Change[] = [];
  for (const change of steps.flatMap((step) => step.changes ?? [])) {
    const earlier = changes.find(({ kind, file }) => kind !== 'move' && file === change.file);
    if (earlier && change.kind === 'edit') Object.assign(earlier, { text: change.text });
    else changes.push({ ...change });
  }
  return changes;
}

/** All that the app lacks. Nothing is written. */
export async function planInit(app: App, mcp: boolean = false): Promise<Required<Step>> {
  const wrapper = planNextConfig(app);
  // The other files do not build without the wrapper, so they wait for it.
  const steps = wrapper.todos ? [wrapper] : [wrapper, ...(await Promise.all(STEPS.map((step) => step(app))))];
  if (mcp && !wrapper.todos) steps.push(...planMcp(app, changesOf(steps)));
  const changes = changesOf(steps);
  steps.push(await formatChanges(app, changes));
  return {
    changes,
    todos: steps.flatMap((step) => step.todos ?? []),
    notes: steps.flatMap((step) => step.notes ?? []),
  };
}
