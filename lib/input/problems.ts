import { messageOf } from '../system/errors.js';

type Place = Pick<Problem, 'file' | 'line'>;
export type Severity = 'error' | 'warning';

/** Something wrong in a content or config file. */
export interface Problem {
  severity: Severity;
  file: string;
  line: number;
  message: string;
  fix: string;
}

export function describeProblem({ file, line, message, fix }: Problem): string {
  return `${file}:${line}: ${message}\n  Fix: ${fix}`;
}

/** Bad content or config. Its message is the whole report. */
export class ContentError extends Error {
  constructor(readonly problems: Problem[]) {
    super(problems.map(describeProblem).join('\n'));
    this.name = 'ContentError';
  }
}

export function problemAt(place: Place, message: string, fix: string, severity: Severity = 'error'): Problem {
  return { severity, ...place, message, fix };
}

export function refusal(place: Place, message: string, fix: string): ContentError {
  return new ContentError([problemAt(place, message, fix)]);
}

export function fail(file: string, line: number, message: string, fix: string): never {
  throw refusal({ file, line }, message, fix);
}

/** Runs a step for one file. An error is added to `problems`, so that one run reports every broken file. */
export function attempt<Result>(file: string, problems: Problem[], step: () => Result): Result | undefined {
  try {
    return step();
  } catch (error) {
    const message = `It could not be compiled: ${messageOf(error)}`;
    const unforeseen = problemAt({ file, line: 1 }, message, 'Check that the file is readable markdown.');
    problems.push(...(error instanceof ContentError ? error.problems : [unforeseen]));
    return undefined;
  }
}
