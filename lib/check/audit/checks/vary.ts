import type { RawResponse } from '../../../system/client.js';
import { failure, headerName, membersOf, warning, type Outcome, type Problem } from '../outcome.js';
import type { ProbeResponse } from '../client.js';
import type { AuditTarget } from '../target.js';

type Head = Pick<RawResponse, 'status' | 'headers'>;

/** A temporary redirect or a 406 is stored only if it says so (RFC 9111 §3). */
function mayBeStored({ status, headers }: Head): boolean {
  if (/\bno-store\b/i.test(headers['cache-control'] ?? '')) return false;
  return [200, 301, 308].includes(status) || /max-?age=[1-9]/i.test(headers['cache-control'] ?? '');
}

/** The request headers that had a part in choosing `answer`. */
function neededBy(answer: ProbeResponse, { client, formats, translations }: AuditTarget): string[] {
  const isPage = answer.status === 200 && !answer.redirect;
  const compresses = client.answers.some((other) => other.type === answer.type && other.coding !== 'identity');
  const refusesCoding = answer.status === 406 && 'accept-encoding' in answer.sent;
  const redirectsLanguage = answer.redirect && 'accept-language' in answer.sent;
  return [
    formats.size > 1 && !refusesCoding && !redirectsLanguage && 'accept',
    translations.size > 0 && (isPage || redirectsLanguage) && 'accept-language',
    ((isPage && compresses) || refusesCoding) && 'accept-encoding',
  ].filter((name) => typeof name === 'string');
}

function fixFor(name: string, answer: ProbeResponse): string {
  const fix = `Add ${name} to Vary on every response of this URL, or a cache gives one client another's variant.`;
  const fromNext = answer.type === 'text/html' && membersOf(answer.headers.vary).includes('rsc');
  return fromNext ? `${fix} Next replaces Vary on pages: register the response hook, or add it at the proxy.` : fix;
}

function checkAnswer(answer: ProbeResponse, target: AuditTarget): Problem[] {
  const head = answer.redirect ?? answer;
  const names = membersOf(head.headers.vary);
  const subject = head.status === 200 ? answer.type : `the ${head.status} response`;
  const lacks = (name: string): Problem => {
    // Any client can read an uncompressed body, so a cache does no harm by sharing one.
    const harmless = !mayBeStored(head) || (name === 'accept-encoding' && answer.coding === 'identity');
    return (harmless ? warning : failure)(
      `Vary on ${subject} lacks ${headerName(name)}`,
      fixFor(headerName(name), answer),
    );
  };
  const splits = (name: string): Problem =>
    failure(`Vary on ${subject} holds ${headerName(name)}`, 'Take it out: with it, a cache can reuse next to nothing.');
  const repeats = (name: string): Problem =>
    warning(`Vary on ${subject} holds ${headerName(name)} twice`, 'Merge into Vary, and do not append to it.');
  return [
    ...neededBy(answer, target)
      .filter((name) => !names.includes(name) && !names.includes('*'))
      .map(lacks),
    ...names.filter((name) => name === '*' || name === 'user-agent').map(splits),
    ...names.filter((name, index) => names.indexOf(name) < index).map(repeats),
  ];
}

/** Looks over the answers that all other checks got, so it runs last. */
export async function checkVary(target: AuditTarget): Promise<Outcome> {
  const isOurs = (answer: ProbeResponse): boolean =>
    answer !== target.first && (answer.redirect !== undefined || answer.url.href === target.client.url.href);
  const answers = target.client.answers.filter((answer) => isOurs(answer) && [200, 406].includes(answer.status));
  return { problems: answers.flatMap((answer) => checkAnswer(answer, target)), note: `${answers.length} responses` };
}
