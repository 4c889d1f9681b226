import { readApp, type App } from './app.js';
import type { Step } from './step.js';
import { planGitignore } from './steps/gitignore.js';
import { planHandler } from './steps/handler.js';
import { planInstrumentation } from './steps/instrumentation.js';
import { planMiddleware } from './steps/middleware.js';
import { planNegotiateConfig } from './steps/negotiate-config.js';
import { planNextConfig } from './steps/next-config.js';
import { planPackageJson } from './steps/package-json.js';
import { planOwnMarkdown } from './steps/own-markdown.js';
import { planVercelJson } from './steps/vercel-json.js';
import { inAppStyle } from './style/format.js';
import { appStyle } from './style/sample.js';

export interface Plan extends Required<Step> {
  app: App;
}

const STEPS = [
  planNegotiateConfig,
  planMiddleware,
  planOwnMarkdown,
  planHandler,
  planInstrumentation,
  planPackageJson,
  planVercelJson,
  planGitignore,
];

/** All that the app at `root` lacks. Nothing is written. */
export async function planInit(root: string): Promise<Plan> {
  const app = readApp(root);
  app.style = appStyle(app);
  const wrapper = planNextConfig(app);
  // The other files do not build without the wrapper, so they wait for it.
  const steps = wrapper.todos ? [wrapper] : [wrapper, ...(await Promise.all(STEPS.map((step) => step(app))))];
  const styled = await inAppStyle(
    app,
    steps.flatMap((step) => step.changes ?? []),
  );
  return {
    app,
    changes: styled.changes,
    todos: steps.flatMap((step) => step.todos ?? []),
    notes: [...steps, styled].flatMap((step) => step.notes ?? []),
  };
}
