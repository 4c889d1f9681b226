import { parseHttpDate } from '../../../http/date.js';
import { describeAnswer, describeExchange, failure, warning, type MaybeProblem, type Outcome } from '../outcome.js';
import type { ProbeResponse, ProbeHeaders } from '../client.js';
import { mainFormats, type AuditTarget } from '../target.js';

const NO_SUCH_TAG = '"negotiate-audit"';
const LONG_AGO = 'Thu, 01 Jan 1981 00:00:00 GMT';
const DAY_MS = 86_400_000;
/** How far the server's clock may be ahead of ours. */
const SKEW_MS = 60_000;

type Ask = (conditions: ProbeHeaders) => Promise<ProbeResponse>;

/** A time in asctime form, the third of the date forms in RFC 9110 §5.6.7. */
function asctimeOf(time: number): string {
  const [day, date, month, year, clock] = new Date(time).toUTCString().replace(',', '').split(' ');
  return `${day} ${month} ${date!.replace(/^0/, ' ')} ${clock} ${year}`;
}

async function checkDate(full: ProbeResponse, ask: Ask): Promise<MaybeProblem[]> {
  const modified = full.headers['last-modified'];
  if (!modified) return [];
  const time = parseHttpDate(modified);
  const subject = `Last-Modified of ${full.type}`;
  if (time === undefined)
    return [failure(`${subject} is no HTTP date: ${modified}`, 'Write it as RFC 9110 §5.6.7 does.')];
  const statusFor = async (date: string): Promise<number> => (await ask({ 'if-modified-since': date })).status;
  const gets304 = (await statusFor(modified)) === 304;
  const fix = 'Send the time at which the bytes last changed, or leave Last-Modified out and rely on the ETag.';
  return [
    time > (parseHttpDate(full.headers.date) ?? Date.now()) + SKEW_MS && failure(`${subject} is in the future`, fix),
    gets304 &&
      time % DAY_MS === 0 &&
      warning(`${subject} is a day with no time, like an author's date, so a 304 may hide an edit`, fix),
    time > parseHttpDate(LONG_AGO)! &&
      (await statusFor(LONG_AGO)) === 304 &&
      failure(
        `${full.type} answered 304 to a date before its Last-Modified`,
        'Compare the two dates (RFC 9110 §13.1.3).',
      ),
    gets304 &&
      (await statusFor(asctimeOf(time))) !== 304 &&
      warning(
        `${full.type} does not read If-Modified-Since in asctime form`,
        'Read all three forms (RFC 9110 §5.6.7).',
      ),
  ];
}

async function checkTags(full: ProbeResponse, ask: Ask): Promise<MaybeProblem[]> {
  const { etag, 'last-modified': modified } = full.headers;
  const other = await ask({ 'if-none-match': NO_SUCH_TAG, ...(modified && { 'if-modified-since': modified }) });
  const unmatched = etag && (await ask({ 'if-match': NO_SUCH_TAG }));
  return [
    other.status === 304 &&
      failure(
        `${full.type} answered 304 to an ETag that it never had`,
        'Ignore If-Modified-Since where there is an If-None-Match (RFC 9110 §13.2.2).',
      ),
    // A cache need not read If-Match, so through one this says nothing of the origin.
    unmatched
      ? ![200, 412].includes(unmatched.status) &&
        failure(`If-Match with another ETag got ${describeAnswer(unmatched)}`, 'Answer 412 (RFC 9110 §13.1.1).')
      : false,
  ];
}

/** A server may ignore `Range`. One that does not must never join the parts of two versions. */
async function checkIfRange(ask: Ask): Promise<MaybeProblem> {
  const answer = await ask({ range: 'bytes=0-9', 'if-range': NO_SUCH_TAG });
  const fix = 'Send the whole body unless If-Range holds its strong ETag (RFC 9110 §13.1.5).';
  return answer.status === 206 && failure(describeExchange(answer), fix);
}

/** Whether a 304 or a 206 can be had for bytes that the client does not hold. */
export async function checkValidators(target: AuditTarget): Promise<Outcome> {
  const problems: MaybeProblem[] = [];
  const kinds = new Set<string>();
  for (const full of mainFormats(target)) {
    const ask: Ask = (conditions) => target.client.get({ ...full.sent, ...conditions });
    problems.push(...(await checkDate(full, ask)), ...(await checkTags(full, ask)), await checkIfRange(ask));
    if (full.headers.etag) kinds.add('ETag');
    if (full.headers['last-modified']) kinds.add('Last-Modified');
  }
  return { problems, note: [...kinds].join(', ') || 'none' };
}
