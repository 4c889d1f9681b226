import { parseHttpDate } from '../../../http/date.js';
import { contentOf, describeAnswer, describeExchange, headerName, isOk, languageOf, membersOf } from '../answer.js';
import type { Answer } from '../answer.js';
import type { Audit, Outcome } from '../target.js';

const NO_SUCH_TAG = '"negotiate-audit"';
const LONG_AGO = 'Thu, 01 Jan 1981 00:00:00 GMT';
const DAY_MS = 86_400_000;
/** How far the server's clock may be ahead of ours. */
const SKEW_MS = 60_000;

function differIn(name: string, a: Answer, b: Answer): boolean {
  return [...new Set(membersOf(a, name))].sort().join() !== [...new Set(membersOf(b, name))].sort().join();
}

/** If-None-Match compares tags without their `W/` (RFC 9110 §8.8.3.2). */
function tagOf(answer: Answer): string | undefined {
  return answer.headers.etag?.replace(/^W\//, '');
}

async function gets304({ client }: Audit, { sent }: Answer, condition: string, value: string): Promise<boolean> {
  return (await client.get({ ...sent, [condition]: value })).status === 304;
}

/** A cache takes a 304's headers over those it has stored (RFC 9110 §15.4.5). */
function checkRepeated({ fail, warn }: Audit, full: Answer, notModified: Answer): void {
  const fix = "Repeat the 200's Vary, ETag and Cache-Control on a 304.";
  const subject = `the 304 for ${full.type}`;
  const lost = membersOf(full, 'vary').filter((name) => !membersOf(notModified, 'vary').includes(name));
  // A compressing proxy adds Accept-Encoding only where it has a body to compress.
  const report = lost.join() === 'accept-encoding' ? warn : fail;
  if (lost.length > 0) report(`Vary on ${subject} lacks ${lost.map(headerName).join(', ')}`, fix);
  if (tagOf(full) !== tagOf(notModified)) fail(`${subject} lacks the 200's ETag`, fix);
  if (differIn('cache-control', full, notModified)) fail(`${subject} lacks the 200's Cache-Control`, fix);
}

async function checkRevalidation(audit: Audit, full: Answer): Promise<void> {
  const { client, fail, warn } = audit;
  const { etag, 'last-modified': modified, 'cache-control': control = '' } = full.headers;
  if (!etag) {
    if (/no-store/i.test(control)) return;
    const fix = 'Send an ETag that differs by format and language, and answer If-None-Match with 304.';
    const report = modified && (await gets304(audit, full, 'if-modified-since', modified)) ? warn : fail;
    return report(`${full.type} has no ETag`, fix);
  }
  const again = await client.get({ ...full.sent, 'if-none-match': etag });
  if (again.status === 304) return checkRepeated(audit, full, again);
  const fix = "Answer 304 when If-None-Match holds the variant's ETag. Next's static route handlers do not.";
  if (again.status !== 200 || tagOf(again) === tagOf(full))
    return fail(`If-None-Match with the ETag of ${full.type} got ${describeAnswer(again)}, not 304`, fix);
  // A page that is rendered for each request may well have changed.
  if (contentOf(again) === contentOf(full))
    fail(`the ETag of ${full.type} changes with each request`, 'Derive the ETag from the content.');
}

/** Two variants must not share an ETag, or a cache that revalidates one is told that it may serve the other. */
function checkDistinct({ fail }: Audit, a: Answer, b: Answer): void {
  if (tagOf(a) === undefined || tagOf(a) !== tagOf(b)) return;
  const share = (what: string, fix: string): void => fail(`${what} share the ETag ${a.headers.etag}`, fix);
  if (a.type !== b.type) return share(`${a.type} and ${b.type}`, 'Make the ETag differ by format.');
  if (languageOf(a) !== languageOf(b))
    return share(`${languageOf(a)} and ${languageOf(b)}`, 'Make the ETag differ by language.');
  const strong = [a, b].every((answer) => !answer.headers.etag!.startsWith('W/'));
  const fix = 'Make the ETag weak (W/), or make it differ by coding (RFC 9110 §8.8.3.3).';
  if (strong && a.coding !== b.coding) share(`${a.type} in ${a.coding} and in ${b.coding}`, fix);
}

export async function checkConditional(audit: Audit): Promise<Outcome> {
  const variants = [...audit.formats.values(), ...audit.translations.values()];
  for (const { sent } of audit.main) variants.push(await audit.client.get({ ...sent, 'accept-encoding': 'gzip' }));
  for (const full of variants) if (full.status === 200) await checkRevalidation(audit, full);
  for (const [index, a] of variants.entries()) for (const b of variants.slice(index + 1)) checkDistinct(audit, a, b);
  const [held, wanted] = audit.main;
  if (!held?.headers.etag || !wanted || tagOf(held) === tagOf(wanted)) return;
  const fix = 'Negotiate first, then compare If-None-Match with the chosen variant alone.';
  if (await gets304(audit, wanted, 'if-none-match', held.headers.etag))
    audit.fail(`${wanted.type} answered 304 to the ETag of ${held.type}`, fix);
}

/** A time in asctime form, the third of the date forms in RFC 9110 §5.6.7. */
function asctimeOf(time: number): string {
  const [day, date, month, year, clock] = new Date(time).toUTCString().replace(',', '').split(' ');
  return `${day} ${month} ${date!.replace(/^0/, ' ')} ${clock} ${year}`;
}

async function checkDate(audit: Audit, full: Answer, modified: string): Promise<void> {
  const { fail, warn } = audit;
  const time = parseHttpDate(modified);
  const subject = `Last-Modified of ${full.type}`;
  if (time === undefined) return fail(`${subject} is no HTTP date: ${modified}`, 'Write it as RFC 9110 §5.6.7 does.');
  const isFreshSince = (date: string): Promise<boolean> => gets304(audit, full, 'if-modified-since', date);
  const readsDates = await isFreshSince(modified);
  const fix = 'Send the time at which the bytes last changed, or leave Last-Modified out and rely on the ETag.';
  if (time > (parseHttpDate(full.headers.date) ?? Date.now()) + SKEW_MS) fail(`${subject} is in the future`, fix);
  if (readsDates && time % DAY_MS === 0)
    warn(`${subject} is a day with no time, like an author's date, so a 304 may hide an edit`, fix);
  if (time > parseHttpDate(LONG_AGO)! && (await isFreshSince(LONG_AGO)))
    fail(`${full.type} answered 304 to a date before its Last-Modified`, 'Compare the two dates (RFC 9110 §13.1.3).');
  if (readsDates && !(await isFreshSince(asctimeOf(time))))
    warn(`${full.type} does not read If-Modified-Since in asctime form`, 'Read all three forms (RFC 9110 §5.6.7).');
}

/** Whether a 304 or a 206 can be had for bytes that the client does not hold. */
export async function checkValidators(audit: Audit): Promise<Outcome> {
  const { client, main, fail } = audit;
  for (const full of main) {
    const { etag, 'last-modified': modified } = full.headers;
    if (modified) await checkDate(audit, full, modified);
    const dated = modified && { 'if-modified-since': modified };
    const other = await client.get({ ...full.sent, 'if-none-match': NO_SUCH_TAG, ...dated });
    const precedence = 'Ignore If-Modified-Since where there is an If-None-Match (RFC 9110 §13.2.2).';
    if (other.status === 304) fail(`${full.type} answered 304 to an ETag that it never had`, precedence);
    // A cache need not read If-Match, so through one this says nothing of the origin.
    const unmatched = etag && (await client.get({ ...full.sent, 'if-match': NO_SUCH_TAG }));
    if (unmatched && ![200, 412].includes(unmatched.status))
      fail(`If-Match with another ETag got ${describeAnswer(unmatched)}`, 'Answer 412 (RFC 9110 §13.1.1).');
    // A server may ignore `Range`. One that does not must never join the parts of two versions.
    const part = await client.get({ ...full.sent, range: 'bytes=0-9', 'if-range': NO_SUCH_TAG });
    if (part.status === 206)
      fail(describeExchange(part), 'Send the whole body unless If-Range holds its strong ETag (RFC 9110 §13.1.5).');
  }
  const kinds = ['etag', 'last-modified'].filter((name) => main.some(({ headers }) => headers[name]));
  return { note: kinds.map(headerName).join(', ') || 'none' };
}

export async function checkHead({ client, main, fail, warn }: Audit): Promise<Outcome> {
  const fix = 'Negotiate HEAD as you do GET (RFC 9110 §9.3.2).';
  for (const full of main) {
    const head = await client.send(full.sent, client.url, 'HEAD');
    const differing = ['content-language', 'cache-control', 'link'].filter((name) => differIn(name, head, full));
    if (!isOk(head, full.type)) fail(`HEAD got ${describeAnswer(head)} where GET got ${full.type}`, fix);
    else for (const name of differing) warn(`HEAD and GET differ in ${headerName(name)} for ${full.type}`, fix);
  }
}
