import { messageOf } from '../system/errors.js';
import { problemAt, refusal, ContentError, type Problem } from './problems.js';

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
