import path from 'node:path';
import { describeProblem, attempt, type Problem } from '../input/problems.js';
import { relativePath, segmentsWithin } from '../system/files.js';
import type { Run } from './run.js';

const LEFT_OUT = "The page is left to the app: its formats are made from the app's HTML.";

export function isError({ severity }: Problem): boolean {
  return severity === 'error';
}

export function warn({ problems }: Run, file: string, message: string, fix: string, line: number = 1): void {
  problems.push({ severity: 'warning', file, line, message, fix });
}

/**
 * Runs a step for one source, and adds what it throws to the problems. If the app renders its sources without us, one
 * that we cannot read must not fail its build: the errors become warnings, and the source is added to `run.leftOut`.
 */
export function attemptSource<Result>(file: string, run: Run, step: () => Result): Result | undefined {
  const start = run.problems.length;
  const result = attempt(file, run.problems, step);
  if (!run.app.rendersSources || !run.problems.slice(start).some(isError)) return result;
  const asWarning = (error: Problem): Problem => ({
    ...error,
    severity: 'warning',
    message: `${error.message}\n  ${LEFT_OUT}`,
  });
  run.leftOut.set(file, run.problems.splice(start).filter(isError).map(asWarning));
  return undefined;
}

/** Each problem once, in order, with the app's files named from its folder. */
export function tidyProblems(problems: Problem[], root: string): Problem[] {
  const named = problems.map((problem) => {
    const isInApp = path.isAbsolute(problem.file) && segmentsWithin(root, problem.file);
    return isInApp ? { ...problem, file: relativePath(root, problem.file) } : problem;
  });
  const unique = new Map(named.map((problem) => [describeProblem(problem), problem]));
  return [...unique.values()].sort((a, b) => (a.file === b.file ? a.line - b.line : a.file < b.file ? -1 : 1));
}

/** What a compile that succeeded has to say, once for each cause. */
export function warningsOf({ problems, leftOut, next, root }: Run): string[] {
  const pages = Object.values(next.pages);
  const all = [problems, ...leftOut.values(), ...pages.map((page) => page.warnings)].flat();
  const byCause = new Map<string, Problem[]>();
  for (const problem of tidyProblems(all, root)) {
    const cause = problem.message + problem.fix;
    (byCause.get(cause) ?? byCause.set(cause, []).get(cause)!).push(problem);
  }
  const warnings = [...byCause.values()].map(([first, ...rest]) => {
    const places = rest.slice(0, 2).map(({ file, line }) => `${file}:${line}`);
    if (rest.length > places.length) places.push(`${rest.length - places.length} more`);
    return `Warning: ${describeProblem(first!)}${rest.length > 0 ? `\n  Also at: ${places.join(', ')}` : ''}`;
  });
  const unruled = [...new Set(pages.flatMap((page) => page.unruled))].sort();
  if (unruled.length === 0) return warnings;
  return [
    ...warnings,
    `Components with no rule: ${unruled.join(', ')}. The text formats keep what the app draws for them.\n` +
      '  To say what one means as markdown, add it to `components` in the config.',
  ];
}
