import { DICTIONARY_CODINGS, DICTIONARY_RELATION, type DictionaryCoding } from '../../../http/dictionary.js';
import { isShareable } from '../../../http/merge.js';
import { dictionaryIdOf } from '../../../system/dictionary.js';
import { messageOf } from '../../../system/errors.js';
import { resolveUrl } from '../../compare/urls.js';
import { parseLinkHeader } from '../../read/link-header.js';
import { decodeWithDictionary } from '../decode.js';
import { describeAnswer, failure, membersOf, type MaybeProblem, type Outcome } from '../outcome.js';
import type { ProbeResponse } from '../client.js';
import { hasOtherContent, HTML, type AuditTarget } from '../target.js';

const BOTH = DICTIONARY_CODINGS.join(', ');
const UNKNOWN = dictionaryIdOf(Buffer.from('negotiate-audit'));
const LINK_TAG = new RegExp(
  `<link\\b(?=[^>]*\\brel=["']?${DICTIONARY_RELATION}\\b)[^>]*\\bhref=["']?([^"'\\s>]+)`,
  'i',
);

function offerIn({ headers, text, url }: ProbeResponse): URL | undefined {
  const link = parseLinkHeader(headers.link).find(({ rels }) => rels.includes(DICTIONARY_RELATION));
  const href = link?.href ?? LINK_TAG.exec(text)?.[1]?.replaceAll('&amp;', '&');
  // A page may also be the dictionary for the next one.
  return href ? resolveUrl(href, url) : headers['use-as-dictionary'] ? url : undefined;
}

function usesDictionary({ coding }: ProbeResponse): boolean {
  return DICTIONARY_CODINGS.includes(coding as DictionaryCoding);
}

function ask({ client }: AuditTarget, codings: string, id: string | undefined): Promise<ProbeResponse> {
  return client.send({ accept: HTML, 'accept-encoding': `${codings}, br, gzip`, 'available-dictionary': id });
}

/**
 * Requests the page without the dictionary. This comes last, so that a cache which ignores Available-Dictionary already
 * holds a body that needs it.
 */
async function checkOthers(target: AuditTarget): Promise<MaybeProblem[]> {
  const fix = 'Use dcb and dcz only for the hash in Available-Dictionary, and put that header in every cache key.';
  const problems: MaybeProblem[] = [];
  for (const [id, which] of [
    [UNKNOWN, 'another'],
    [undefined, 'no'],
  ]) {
    const answer = await ask(target, BOTH, id);
    const got = usesDictionary(answer)
      ? answer.coding
      : answer.status !== target.first.status && describeAnswer(answer);
    problems.push(got ? failure(`a client with ${which} dictionary got ${got}`, fix) : false);
  }
  return problems;
}

function checkOffer({ headers }: ProbeResponse): MaybeProblem[] {
  const control = headers['cache-control'] ?? '';
  const lasts = /max-age=0*[1-9]/i.test(control) || Boolean(headers.expires ?? headers['last-modified']);
  return [
    !/(^|,)\s*match="/.test(headers['use-as-dictionary'] ?? '') &&
      failure('the dictionary has no Use-As-Dictionary with a match', 'Send `Use-As-Dictionary: match="/*"` with it.'),
    (!lasts || /no-(store|cache)/i.test(control)) &&
      failure('the dictionary is never fresh, so no browser uses it', 'Give it a max-age (RFC 9842 §2.2.1).'),
  ];
}

async function checkEncoded(target: AuditTarget, answer: ProbeResponse, dictionary: Buffer): Promise<MaybeProblem[]> {
  const { coding, headers } = answer;
  const vary = membersOf(headers.vary);
  const unkeyed =
    isShareable(headers['cache-control'] ?? '') &&
    !['available-dictionary', 'accept-encoding'].every((name) => vary.includes(name)) &&
    failure(`Vary on ${coding} lacks Available-Dictionary or Accept-Encoding`, 'Add both (RFC 9842 §6.2).');
  const fix = "Compress the current body with the dictionary's very bytes, after the header of RFC 9842 §4 or §5.";
  try {
    const text = await decodeWithDictionary(answer, dictionary, target.client.limits.maxBytes);
    const stale = text !== undefined && (await hasOtherContent(target, { ...answer, text }, target.first));
    return [unkeyed, stale && failure(`${coding} has other content than identity`, fix)];
  } catch (error) {
    return [unkeyed, failure(`${coding} does not decode: ${messageOf(error)}`, fix)];
  }
}

/** Compression Dictionary Transport (RFC 9842). A site need not have it. */
export async function checkDictionary(target: AuditTarget): Promise<Outcome> {
  const { client, first } = target;
  const url = offerIn(first);
  if (!url) return { problems: await checkOthers(target), note: 'none is offered' };
  if (url.origin !== first.url.origin) return { skipped: `it is on ${url.origin}, and the audit keeps to one origin` };
  const offer = url.href === first.url.href ? first : await client.send({ accept: '*/*' }, url);
  if (offer.status !== 200) {
    return { problems: [failure(`${url.pathname} answered ${describeAnswer(offer)}`, 'Serve it, or drop the link.')] };
  }
  const problems = checkOffer(offer);
  const sizes = new Set<string>();
  for (const codings of [BOTH, 'dcz']) {
    const answer = await ask(target, codings, dictionaryIdOf(offer.body));
    if (!usesDictionary(answer)) continue;
    problems.push(...(await checkEncoded(target, answer, offer.body)));
    sizes.add(`${answer.coding} in ${answer.body.length} bytes`);
  }
  return {
    problems: [...problems, ...(await checkOthers(target))],
    note: [...sizes].join(', ') || 'not used for this page',
  };
}
