import type { RawResponse } from '../../../system/client.js';
import { headerName, HTML, membersOf, type Answer } from '../answer.js';
import type { Audit, Outcome } from '../target.js';

/** A temporary redirect or a 406 is stored only if it says so (RFC 9111 §3). */
function mayBeStored({ status, headers }: RawResponse): boolean {
  if (/\bno-store\b/i.test(headers['cache-control'] ?? '')) return false;
  return [200, 301, 308].includes(status) || /max-?age=[1-9]/i.test(headers['cache-control'] ?? '');
}

/** The request headers that had a part in choosing `answer`. */
function* neededBy({ client, formats, translations }: Audit, answer: Answer): Generator<string> {
  const isPage = answer.status === 200 && !answer.redirect;
  const compresses = client.answers.some((other) => other.type === answer.type && other.coding !== 'identity');
  const refusesCoding = answer.status === 406 && 'accept-encoding' in answer.sent;
  const redirectsLanguage = answer.redirect && 'accept-language' in answer.sent;
  if (formats.size > 1 && !refusesCoding && !redirectsLanguage) yield 'accept';
  if (translations.size > 0 && (isPage || redirectsLanguage)) yield 'accept-language';
  if ((isPage && compresses) || refusesCoding) yield 'accept-encoding';
}

function checkAnswer(audit: Audit, answer: Answer): void {
  const { fail, warn } = audit;
  const head = answer.redirect ?? answer;
  const names = membersOf(head, 'vary');
  const subject = `Vary on ${head.status === 200 ? answer.type : `the ${head.status} response`}`;
  for (const name of neededBy(audit, answer)) {
    if (names.includes(name) || names.includes('*')) continue;
    let fix = `Add ${headerName(name)} to Vary on every response of this URL, or a cache gives one client another's variant.`;
    if (answer.type === HTML && membersOf(answer, 'vary').includes('rsc'))
      fix += ' Next replaces Vary on pages: register the response hook, or add it at the proxy.';
    // Any client can read an uncompressed body, so a cache does no harm by sharing one.
    const report = !mayBeStored(head) || (name === 'accept-encoding' && answer.coding === 'identity') ? warn : fail;
    report(`${subject} lacks ${headerName(name)}`, fix);
  }
  for (const [index, name] of names.entries()) {
    const holds = `${subject} holds ${headerName(name)}`;
    if (name === '*' || name === 'user-agent') fail(holds, 'Take it out: with it, a cache can reuse next to nothing.');
    if (names.indexOf(name) < index) warn(`${holds} twice`, 'Merge into Vary, and do not append to it.');
  }
}

/** Looks over the answers that all other checks got, so it runs last. */
export async function checkVary(audit: Audit): Promise<Outcome> {
  const { client, first } = audit;
  const ours = client.answers.filter((answer) => answer.redirect || answer.url.href === client.url.href);
  const answers = ours.filter((answer) => answer !== first && [200, 406].includes(answer.status));
  for (const answer of answers) checkAnswer(audit, answer);
  return { note: `${answers.length} responses` };
}
