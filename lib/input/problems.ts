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
