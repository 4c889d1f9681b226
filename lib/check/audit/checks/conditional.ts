import {
  describeAnswer,
  failure,
  headerName,
  membersOf,
  warning,
  type MaybeProblem,
  type Outcome,
  type Problem,
} from '../outcome.js';
import type { ProbeResponse } from '../client.js';
import { contentOf, languageOf, mainFormats, type AuditTarget } from '../target.js';

function sameMembers(a: string | undefined, b: string | undefined): boolean {
  return [...new Set(membersOf(a))].sort().join() === [...new Set(membersOf(b))].sort().join();
}

/** If-None-Match compares tags without their `W/` (RFC 9110 §8.8.3.2). */
function tagOf(answer: ProbeResponse): string | undefined {
  return answer.headers.etag?.replace(/^W\//, '');
}

/** A cache takes a 304's headers over those it has stored (RFC 9110 §15.4.5). */
function checkRepeated(full: ProbeResponse, notModified: ProbeResponse): MaybeProblem[] {
  const fix = "Repeat the 200's Vary, ETag and Cache-Control on a 304.";
  const subject = `the 304 for ${full.type}`;
  const lost = membersOf(full.headers.vary).filter((name) => !membersOf(notModified.headers.vary).includes(name));
  // A compressing proxy adds Accept-Encoding only where it has a body to compress.
  const report = lost.join() === 'accept-encoding' ? warning : failure;
  return [
    lost.length > 0 && report(`Vary on ${subject} lacks ${lost.map(headerName).join(', ')}`, fix),
    tagOf(full) !== tagOf(notModified) && failure(`${subject} lacks the 200's ETag`, fix),
    !sameMembers(full.headers['cache-control'], notModified.headers['cache-control']) &&
      failure(`${subject} lacks the 200's Cache-Control`, fix),
  ];
}

async function checkRevalidation({ client }: AuditTarget, full: ProbeResponse): Promise<MaybeProblem[]> {
  const { etag, 'last-modified': modified, 'cache-control': control = '' } = full.headers;
  if (!etag) {
    if (/no-store/i.test(control)) return [];
    const fix = 'Send an ETag that differs by format and language, and answer If-None-Match with 304.';
    const dated = modified && (await client.get({ ...full.sent, 'if-modified-since': modified })).status === 304;
    return [(dated ? warning : failure)(`${full.type} has no ETag`, fix)];
  }
  const notModified = await client.get({ ...full.sent, 'if-none-match': etag });
  if (notModified.status === 304) return checkRepeated(full, notModified);
  if (notModified.status === 200 && tagOf(notModified) !== tagOf(full)) {
    // A page that is rendered for each request may well have changed.
    if (contentOf(notModified) !== contentOf(full)) return [];
    return [failure(`the ETag of ${full.type} changes with each request`, 'Derive the ETag from the content.')];
  }
  const fix = "Answer 304 when If-None-Match holds the variant's ETag. Next's static route handlers do not.";
  return [failure(`If-None-Match with the ETag of ${full.type} got ${describeAnswer(notModified)}, not 304`, fix)];
}

/** Two variants must not share an ETag, or a cache that revalidates one is told that it may serve the other. */
function checkDistinct(a: ProbeResponse, b: ProbeResponse): Problem | false {
  if (tagOf(a) === undefined || tagOf(a) !== tagOf(b)) return false;
  const share = (what: string, fix: string): Problem => failure(`${what} share the ETag ${a.headers.etag}`, fix);
  if (a.type !== b.type) return share(`${a.type} and ${b.type}`, 'Make the ETag differ by format.');
  if (languageOf(a) !== languageOf(b))
    return share(`${languageOf(a)} and ${languageOf(b)}`, 'Make the ETag differ by language.');
  const strong = [a, b].every((answer) => !answer.headers.etag!.startsWith('W/'));
  const fix = 'Make the ETag weak (W/), or make it differ by coding (RFC 9110 §8.8.3.3).';
  return strong && a.coding !== b.coding && share(`${a.type} in ${a.coding} and in ${b.coding}`, fix);
}

async function checkOtherFormatsTag(
  { client }: AuditTarget,
  [held, wanted]: ProbeResponse[],
): Promise<Problem | false> {
  if (!held?.headers.etag || !wanted || tagOf(held) === tagOf(wanted)) return false;
  const { status } = await client.get({ ...wanted.sent, 'if-none-match': held.headers.etag });
  const message = `${wanted.type} answered 304 to the ETag of ${held.type}`;
  return (
    status === 304 && failure(message, 'Negotiate first, then compare If-None-Match with the chosen variant alone.')
  );
}

export async function checkConditional(target: AuditTarget): Promise<Outcome> {
  const variants = [...target.formats.values(), ...target.translations.values()];
  for (const { sent } of mainFormats(target))
    variants.push(await target.client.get({ ...sent, 'accept-encoding': 'gzip' }));
  const problems: MaybeProblem[] = [];
  for (const full of variants) if (full.status === 200) problems.push(...(await checkRevalidation(target, full)));
  problems.push(...variants.flatMap((a, index) => variants.slice(index + 1).map((b) => checkDistinct(a, b))));
  problems.push(await checkOtherFormatsTag(target, mainFormats(target)));
  return { problems };
}

export async function checkHead(target: AuditTarget): Promise<Outcome> {
  const problems: Problem[] = [];
  const fix = 'Negotiate HEAD as you do GET (RFC 9110 §9.3.2).';
  for (const full of mainFormats(target)) {
    const head = await target.client.send(full.sent, target.client.url, 'HEAD');
    if (head.status !== 200 || head.type !== full.type) {
      problems.push(failure(`HEAD got ${describeAnswer(head)} where GET got ${full.type}`, fix));
      continue;
    }
    const names = ['content-language', 'cache-control', 'link'];
    for (const name of names.filter((one) => !sameMembers(head.headers[one], full.headers[one]))) {
      problems.push(warning(`HEAD and GET differ in ${headerName(name)} for ${full.type}`, fix));
    }
  }
  return { problems };
}
