import { openAccepted } from '../check/accepted.js';
import { audit, type AuditReport, type CheckResult } from '../check/audit/index.js';
import { UserError } from '../system/errors.js';
import { defineCommand } from './command.js';
import { ACCEPTED_OPTIONS, HEADER_OPTION, JSON_OPTION, parseHeaders, parseHttpUrl } from './request-options.js';
import { count, printable } from './text.js';

const MARKS = { passed: 'pass', warned: 'warn', failed: 'FAIL', skipped: 'skip' };
const MOST_SHOWN = 8;
const LONGEST_TIMEOUT = 600;

function* checkLines({ id, status, note, problems }: CheckResult): Generator<string> {
  yield `${MARKS[status]}  ${id.padEnd(13)} ${note ?? ''}`.trimEnd();
  const shown = problems.slice(0, MOST_SHOWN);
  for (const [index, { severity, message, fix, html, other }] of shown.entries()) {
    yield `        ${severity}: ${message}`;
    if (html !== undefined) yield* [`          html:     ${html}`, `          markdown: ${other}`];
    if (shown[index + 1]?.fix !== fix) yield `        Fix: ${fix}`;
  }
  if (problems.length > shown.length) yield `        and ${problems.length - shown.length} more, which --json lists`;
}

function reportLines({ url, checks, requests }: AuditReport): string[] {
  const tally = (status: string): string => `${checks.filter((check) => check.status === status).length} ${status}`;
  const total = `${Object.keys(MARKS).map(tally).join(', ')}, in ${count(requests, 'request')}.`;
  return [url, '', ...checks.flatMap((check) => [...checkLines(check)]), '', total];
}

function parseTimeout(text: string | undefined): { timeoutMs?: number } {
  if (text === undefined) return {};
  if (Number(text) > 0 && Number(text) <= LONGEST_TIMEOUT) return { timeoutMs: Math.ceil(Number(text) * 1000) };
  throw new UserError(`--timeout takes a number of seconds above 0 and up to ${LONGEST_TIMEOUT}, not '${text}'.`);
}

export const command = defineCommand({
  operands: ['url'],
  options: {
    header: HEADER_OPTION,
    timeout: { type: 'string', value: 'seconds', help: 'How long to wait for each response. Default: 10' },
    ...ACCEPTED_OPTIONS,
    json: JSON_OPTION,
  },
  async run({ operands, options, cwd, print, note }) {
    const accepted = openAccepted('audit', cwd, options.accepted, options['update-accepted']);
    const url = parseHttpUrl(operands[0]!);
    const report = await audit(url, parseHeaders(options.header), parseTimeout(options.timeout), accepted?.has);
    if (accepted) note(accepted.close([new URL(report.url).pathname]));
    if (options.json) print(JSON.stringify(report, null, 2));
    else reportLines(report).forEach((line) => print(printable(line)));
    return report.ok ? 0 : 1;
  },
});
