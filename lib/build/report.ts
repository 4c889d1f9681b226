import path from 'node:path';
import { ContentError, describeProblem, type Problem } from '../input/problems.js';
import { relativePath, segmentsWithin } from '../system/files.js';
import type { Run } from './run.js';

/** Each problem once, in order, with the app's files named from its folder. */
export function tidyProblems(problems: Problem[], root: string): Problem[] {
  const named = problems.map((problem) => {
    const isInApp = path.isAbsolute(problem.file) && segmentsWithin(root, problem.file);
    return isInApp ? { ...problem, file: relativePath(root, problem.file) } : problem;
  });
  const unique = new Map(named.map((problem) => [describeProblem(problem), problem]));
  return [...unique.values()].sort((a, b) => (a.file === b.file ? a.line - b.line : a.file < b.file ? -1 : 1));
}

export function throwIfBroken({ problems, root }: Run): void {
  const errors = problems.filter(({ severity }) => severity === 'error');
  if (errors.length > 0) throw new ContentError(tidyProblems(errors, root));
}

/** What a compile that succeeded has to say, once for each cause. */
export function warningsOf({ problems, next, root }: Run): string[] {
  const byCause = new Map<string, Problem[]>();
  for (const problem of tidyProblems(problems, root)) {
    const cause = problem.message + problem.fix;
    (byCause.get(cause) ?? byCause.set(cause, []).get(cause)!).push(problem);
  }
  const warnings = [...byCause.values()].map(([first, ...rest]) => {
    const places = rest.slice(0, 2).map(({ file, line }) => `${file}:${line}`);
    if (rest.length > places.length) places.push(`${rest.length - places.length} more`);
    return `Warning: ${describeProblem(first!)}${rest.length > 0 ? `\n  Also at: ${places.join(', ')}` : ''}`;
  });
  const unruled = [...new Set(Object.values(next.pages).flatMap((page) => page.unruled))].sort();
  if (unruled.length === 0) return warnings;
  return [
    ...warnings,
    `Components with no rule: ${unruled.join(', ')}. The text formats keep what the app draws for them.\n` +
      '  To say what one means as markdown, add it to `components` in the config.',
  ];
}
