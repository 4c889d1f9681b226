import { describeExchange, failure, isOk, warning, type Outcome, type Problem } from '../outcome.js';
import { HTML, MARKDOWN, type AuditTarget } from '../target.js';

const BY_WEIGHT = 'Choose the format with the highest q, wherever it stands in the header (RFC 9110 §12.5.1).';
const BY_REFUSAL =
  'Never send a format whose q is 0. Parse the header: a search for "text/markdown" in it is not enough.';
const BY_RANGE = "Take a format's q from the most specific range that matches it.";

const CASES: [accept: string, wanted: string, fix: string, report?: typeof failure][] = [
  ['text/markdown;q=0.5, text/html', HTML, BY_WEIGHT],
  ['text/html;q=0.5, text/markdown', MARKDOWN, BY_WEIGHT],
  ['text/html; q=0.8, text/markdown; q=0.801', MARKDOWN, BY_WEIGHT],
  ['text/markdown, text/html;q=0.9', MARKDOWN, BY_WEIGHT],
  ['text/markdown;q=0, text/html;q=0.1', HTML, BY_REFUSAL],
  ['text/markdown;q=0, */*', HTML, BY_REFUSAL],
  ['text/html;q=0, text/markdown;q=0.1', MARKDOWN, BY_REFUSAL],
  ['text/*, text/html;q=0.2, text/plain;q=0.1', MARKDOWN, BY_RANGE],
  ['TEXT/Markdown', MARKDOWN, 'Compare media types without regard to case.'],
  // The RFC leaves a tie to the server.
  [
    'text/markdown, text/html, */*',
    MARKDOWN,
    'Let markdown win a tie: agents send this, and browsers never do.',
    warning,
  ],
];

const MALFORMED = ';;, text/;q=x, /, "';

export async function checkQValues({ client, formats }: AuditTarget): Promise<Outcome> {
  if (!formats.has('markdown') || !formats.has('html')) return { skipped: 'it needs both HTML and markdown' };
  const problems: Problem[] = [];
  for (const [accept, wanted, fix, report = failure] of CASES) {
    const answer = await client.get({ accept });
    // With markdown refused and all else welcome, any other format is right.
    const allowed = accept.endsWith('q=0, */*') && answer.status === 200 && answer.type !== MARKDOWN;
    if (!allowed && !isOk(answer, wanted)) problems.push(report(`${describeExchange(answer)}, not ${wanted}`, fix));
  }
  const broken = await client.get({ accept: MALFORMED });
  if (broken.status >= 500) problems.push(failure(describeExchange(broken), 'Skip what cannot be parsed in Accept.'));
  return { problems };
}
