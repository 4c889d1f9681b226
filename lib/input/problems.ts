/** Something wrong in a content or config file. */
export interface Problem {
  severity: 'error' | 'warning';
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

export function refusal(place: Pick<Problem, 'file' | 'line'>, message: string, fix: string): ContentError {
  return new ContentError([{ severity: 'error', ...place, message, fix }]);
}
