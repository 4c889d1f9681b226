import type { ProbeResponse, ProbeHeaders } from './client.js';

export interface Problem {
  severity: 'failure' | 'warning';
  message: string;
  fix: string;
  /** The passages that differ. */
  html?: string;
  other?: string;
}

export type MaybeProblem = Problem | false | undefined;

/** What a check found, or why it does not apply. */
export type Outcome = { problems: MaybeProblem[]; note?: string } | { skipped: string };

export const CHANGING_FIX =
  'Mark what changes, such as a clock, with data-markdown-ignore, or move it out of the content.';

export function failure(message: string, fix: string): Problem {
  return { severity: 'failure', message, fix };
}

export function warning(message: string, fix: string): Problem {
  return { severity: 'warning', message, fix };
}

export function headerName(name: string): string {
  return name === 'etag' ? 'ETag' : name.replace(/\b[a-z]/g, (letter) => letter.toUpperCase());
}

/** Writes a request's headers for a message, as in `Accept: text/markdown`. */
export function describeRequest(sent: ProbeHeaders): string {
  const describe = ([name, value]: [string, string | undefined]): string =>
    value === undefined ? `no ${headerName(name)}` : `\`${headerName(name)}: ${value}\``;
  return Object.entries(sent).map(describe).join(' with ');
}

export function describeAnswer({ status, type, headers }: ProbeResponse): string {
  if (status >= 300 && status < 400 && headers.location) return `${status} to ${headers.location} (not followed)`;
  return status === 200 ? type || 'a body with no Content-Type' : `status ${status}`;
}

/** "`Accept: x` got y". */
export function describeExchange(answer: ProbeResponse): string {
  return `${describeRequest(answer.sent)} got ${describeAnswer(answer)}`;
}

export function isOk(answer: ProbeResponse, type: string): boolean {
  return answer.status === 200 && answer.type === type;
}

/** The members of a list header such as `Vary`, in lower case. */
export function membersOf(header: string | undefined): string[] {
  return (header ?? '').split(',').flatMap((member) => member.trim().toLowerCase() || []);
}
