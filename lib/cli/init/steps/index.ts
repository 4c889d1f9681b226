import type { App } from '../app.js';
import { formatChanges } from '../format.js';
import { Plan } from '../plan.js';
import { planBuildScripts } from './build-scripts.js';
import { noteExistingMarkdown } from './existing-markdown.js';
import { planHandler } from './handler.js';
import { planInstrumentation } from './instrumentation.js';
import { planMcp } from './mcp.js';
import { planMiddleware } from './middleware.js';
import { planNegotiateConfig } from './negotiate-config.js';
import { planNextConfig } from './next-config.js';

function planGitignore(plan: Plan): void {
  const file = '.gitignore';
  const line = '.negotiate/';
  const before = plan.read(file) ?? '';
  if (/^(\*\*)?\/?\.negotiate(\/\**)?\s*$/m.test(before)) return;
  const end = before.includes('\r\n') ? '\r\n' : '\n';
  const gap = before === '' || before.endsWith('\n') ? '' : end;
  plan.orByHand(file, [line], () => plan.write(file, before + gap + line + end));
}

/** All that the app lacks. Nothing is written. */
export async function planInit(app: App, mcp: boolean = false): Promise<Plan> {
  const plan = new Plan(app.root);
  planNextConfig(app, plan);
  // The other files do not build without the wrapper, so they wait for it.
  if (plan.todos.length > 0) return plan;
  planNegotiateConfig(app, plan);
  await planMiddleware(app, plan);
  noteExistingMarkdown(app, plan);
  planHandler(app, plan);
  planInstrumentation(app, plan);
  planBuildScripts(app, plan);
  planGitignore(plan);
  if (mcp) planMcp(app, plan);
  await formatChanges(app, plan);
  return plan;
}
