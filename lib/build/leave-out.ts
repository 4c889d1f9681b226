import type { Origin } from '../content/source/read.js';
import type { Problem } from '../input/problems.js';
import type { Run } from './run.js';

/**
 * Runs a step for one source. If the app renders its sources without us, one that we cannot read must not fail its
 * build: the errors become warnings, and the source is added to `run.leftOut`.
 */
export function orLeaveOut<Result>(origin: Origin, run: Run, step: () => Result): Result | undefined {
  const start = run.problems.length;
  const result = step();
  const isError = ({ severity }: Problem): boolean => severity === 'error';
  if (!run.problems.slice(start).some(isError) || !run.rendering.byApp) return result;
  const note = "The page is left to the app: its formats are made from the app's HTML.";
  const errors = run.problems.splice(start).filter(isError);
  run.leftOut.set(
    origin.file,
    errors.map((error) => ({ ...error, severity: 'warning', message: `${error.message}\n  ${note}` })),
  );
  return undefined;
}
