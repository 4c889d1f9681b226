import { parseJson } from '../../../document/json.js';
import { FORMATS, type FormatId } from '../../../http/formats.js';
import { linkedAs } from '../../read/links.js';
import { describeAnswer, describeExchange, HTML, isOk, MARKDOWN, type Answer } from '../answer.js';
import type { Audit, Outcome } from '../target.js';

function checkBody({ fail, warn }: Audit, id: FormatId, { type, text, headers }: Answer): void {
  const fix = 'Send the body that the Content-Type names.';
  if (text.trim() === '') return fail(`the ${type} body is empty`, fix);
  if (id !== 'html' && /^\s*<(!doctype html|html[\s>])/i.test(text)) return fail(`the ${type} body is HTML`, fix);
  if (type.endsWith('json') && parseJson(text) === undefined) return fail(`the ${type} body is not JSON`, fix);
  // HTML can name its charset itself, and JSON is always UTF-8.
  if ((id !== 'markdown' && id !== 'text') || /charset=/i.test(headers['content-type']!)) return;
  const report = /\P{ASCII}/u.test(text) ? fail : warn;
  report(`${type} names no charset, so clients may garble it`, `Send \`Content-Type: ${type}; charset=utf-8\`.`);
}

/** A site must offer markdown and HTML. The other three formats are optional. */
export async function checkFormats(audit: Audit): Promise<Outcome> {
  const { client, first, formats, fail } = audit;
  if (first.type !== HTML)
    fail(`a browser got ${describeAnswer(first)}`, "Send browsers HTML. Audit the page's own URL, with no suffix.");
  for (const { id, mediaType } of FORMATS) {
    const answer = await client.get({ accept: mediaType });
    if (formats.has(id) && !answer.corrupt) checkBody(audit, id, answer);
    if (!formats.has(id) && (id === 'markdown' || id === 'html' || answer.status >= 500))
      fail(describeExchange(answer), `Read Accept, and answer with ${mediaType} when it is asked for.`);
  }
  for (const accept of ['*/*', undefined]) {
    const answer = await client.get({ accept });
    const fix = 'Send HTML to a client with no preference, as most crawlers and link previews are.';
    if (!isOk(answer, HTML)) fail(describeExchange(answer), fix);
  }
  return { note: [...formats.values()].map((answer) => answer.type).join(', ') };
}

const BY_WEIGHT = 'Choose the format with the highest q, wherever it stands in the header (RFC 9110 §12.5.1).';
const BY_REFUSAL =
  'Never send a format whose q is 0. Parse the header: a search for "text/markdown" in it is not enough.';
const BY_RANGE = "Take a format's q from the most specific range that matches it.";
const BY_TIE = 'Let markdown win a tie: agents send this, and browsers never do.';

const CASES: [accept: string, wanted: string, fix: string, isAdvice?: true][] = [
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
  ['text/markdown, text/html, */*', MARKDOWN, BY_TIE, true],
];

export async function checkQValues({ client, main, fail, warn }: Audit): Promise<Outcome> {
  if (main.length < 2) return { skipped: 'it needs both HTML and markdown' };
  for (const [accept, wanted, fix, isAdvice] of CASES) {
    const answer = await client.get({ accept });
    // With markdown refused and all else welcome, any other format is right.
    const allowed = accept.endsWith('q=0, */*') && answer.status === 200 && answer.type !== MARKDOWN;
    const report = isAdvice ? warn : fail;
    if (!allowed && !isOk(answer, wanted)) report(`${describeExchange(answer)}, not ${wanted}`, fix);
  }
  const malformed = await client.get({ accept: ';;, text/;q=x, /, "' });
  if (malformed.status >= 500) fail(describeExchange(malformed), 'Skip what cannot be parsed in Accept.');
}

/** RFC 9110 §12.5.1 allows both answers: 406, or the default format. */
export async function checkUnacceptable({ client, fail, warn }: Audit): Promise<Outcome> {
  const answer = await client.get({ accept: 'application/x-unheard-of' });
  if (isOk(answer, HTML)) return { note: 'lenient: it sends HTML' };
  if (answer.status !== 406)
    return fail(describeExchange(answer), 'When no format is acceptable, answer 406 or send the HTML.');
  const fix = 'List the variants in Link headers with rel="alternate" (RFC 9110 §15.5.7).';
  if (linkedAs(answer, 'alternate').length === 0 && !answer.text.includes(HTML))
    warn('the 406 does not say which formats there are', fix);
  return { note: 'strict: it answers 406' };
}
