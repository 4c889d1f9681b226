import { parseJson } from '../../../document/json.js';
import { FORMATS, type Format } from '../../../http/formats.js';
import {
  describeAnswer,
  describeExchange,
  failure,
  isOk,
  warning,
  type MaybeProblem,
  type Outcome,
  type Problem,
} from '../outcome.js';
import type { ProbeResponse } from '../client.js';
import { HTML, type AuditTarget } from '../target.js';

function checkBody({ id }: Format, { type, text, headers, corrupt }: ProbeResponse): Problem | undefined {
  const fix = 'Send the body that the Content-Type names.';
  if (corrupt) return;
  if (text.trim() === '') return failure(`the ${type} body is empty`, fix);
  if (id !== 'html' && /^\s*<(!doctype html|html[\s>])/i.test(text)) return failure(`the ${type} body is HTML`, fix);
  if (type.endsWith('json') && parseJson(text) === undefined) return failure(`the ${type} body is not JSON`, fix);
  // HTML can name its charset itself, and JSON is always UTF-8.
  if ((id === 'markdown' || id === 'text') && !/charset=/i.test(headers['content-type']!)) {
    const report = /\P{ASCII}/u.test(text) ? failure : warning;
    return report(
      `${type} names no charset, so clients may garble it`,
      `Send \`Content-Type: ${type}; charset=utf-8\`.`,
    );
  }
}

/** A site must offer markdown and HTML. The other three formats are optional. */
function checkFormat(format: Format, answer: ProbeResponse): Problem | undefined {
  if (isOk(answer, format.mediaType)) return checkBody(format, answer);
  if (format.id === 'markdown' || format.id === 'html' || answer.status >= 500) {
    return failure(describeExchange(answer), `Read Accept, and answer with ${format.mediaType} when it is asked for.`);
  }
}

export async function checkFormats({ client, first, formats }: AuditTarget): Promise<Outcome> {
  const problems: MaybeProblem[] = [
    first.type !== HTML &&
      failure(
        `a browser got ${describeAnswer(first)}`,
        "Send browsers HTML. Audit the page's own URL, with no suffix.",
      ),
  ];
  for (const format of FORMATS) problems.push(checkFormat(format, await client.get({ accept: format.mediaType })));
  for (const accept of ['*/*', undefined]) {
    const answer = await client.get({ accept });
    const fix = 'Send HTML to a client with no preference, as most crawlers and link previews are.';
    if (!isOk(answer, HTML)) problems.push(failure(describeExchange(answer), fix));
  }
  return { problems, note: [...formats.values()].map((answer) => answer.type).join(', ') };
}
