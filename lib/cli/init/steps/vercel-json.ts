import type { App } from '../app.js';
import { readScript } from '../script.js';
import type { Step } from '../step.js';
import { stringOf, valuesOf } from '../../../input/syntax.js';
import { withStep } from './build-scripts.js';

const FILE = 'vercel.json';

/** Adds `postbuild` to a `buildCommand` that calls `next build` directly, and so skips package.json's scripts. */
export function planVercelJson(app: App): Step {
  const script = readScript(app.root, FILE);
  const [node] = valuesOf(script?.nodes ?? [], 'buildCommand');
  const command = stringOf(node);
  if (!script || !node || !command || withStep(command) === command) return {};
  // The parser read the file inside brackets, which moves each position by one.
  script.edits.update(node.start! - 1, node.end! - 1, JSON.stringify(withStep(command)));
  return { changes: [script.change()] };
}
