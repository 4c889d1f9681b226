import { DICTIONARY_CODINGS, DICTIONARY_RELATION, type DictionaryCoding } from '../../../http/dictionary.js';
import { isShareable } from '../../../http/merge.js';
import { decodeStream } from '../../../system/dictionary-wasm.js';
import { dictionaryIdOf, headerFor, nativeEncoders } from '../../../system/dictionary.js';
import { messageOf } from '../../../system/errors.js';
import { resolveUrl } from '../../compare/urls.js';
import { linkedAs } from '../../read/links.js';
import { describeAnswer, HTML, membersOf, pageOf, type Answer } from '../answer.js';
import { decoderFor } from '../decode.js';
import type { Audit, Outcome } from '../target.js';

const BOTH = DICTIONARY_CODINGS.join(', ');
const UNKNOWN = dictionaryIdOf(Buffer.from('negotiate-audit'));

function usesDictionary(answer: Answer): answer is Answer & { coding: DictionaryCoding } {
  return DICTIONARY_CODINGS.some((coding) => coding === answer.coding);
}

function ask({ client }: Audit, codings: string, id: string | undefined): Promise<Answer> {
  return client.send({ accept: HTML, 'accept-encoding': `${codings}, br, gzip`, 'available-dictionary': id });
}

async function checkEncoded(
  audit: Audit,
  answer: Answer & { coding: DictionaryCoding },
  dictionary: Buffer,
): Promise<void> {
  const { client, first, fail } = audit;
  const { coding, headers, body } = answer;
  const isKeyed = ['available-dictionary', 'accept-encoding'].every((name) => membersOf(answer, 'vary').includes(name));
  if (!isKeyed && isShareable(headers['cache-control'] ?? ''))
    fail(`Vary on ${coding} lacks Available-Dictionary or Accept-Encoding`, 'Add both (RFC 9842 §6.2).');
  const fix = "Compress the current body with the dictionary's very bytes, after the header of RFC 9842 §4 or §5.";
  const header = headerFor(coding, dictionaryIdOf(dictionary));
  if (!body.subarray(0, header.length).equals(header))
    return fail(`${coding} does not decode: it does not start with that coding's mark and the dictionary's hash`, fix);
  // Not every Node can undo dcb.
  if (coding === 'dcb' && !(await nativeEncoders()).dcb) return;
  try {
    const bytes = await decodeStream(coding, body.subarray(header.length), dictionary, client.limits.maxBytes);
    const text = decoderFor(headers['content-type']).decode(bytes);
    if (await client.hasOtherContent({ ...answer, text }, first))
      fail(`${coding} has other content than identity`, fix);
  } catch (error) {
    fail(`${coding} does not decode: ${messageOf(error)}`, fix);
  }
}

/** Requests the page with the dictionary that `offer` holds, and returns a note of what came. */
async function checkOffer(audit: Audit, { headers, body }: Answer): Promise<string> {
  const { fail } = audit;
  const control = headers['cache-control'] ?? '';
  const lasts = /max-age=0*[1-9]/i.test(control) || Boolean(headers.expires ?? headers['last-modified']);
  if (!/(^|,)\s*match="/.test(headers['use-as-dictionary'] ?? ''))
    fail('the dictionary has no Use-As-Dictionary with a match', 'Send `Use-As-Dictionary: match="/*"` with it.');
  if (!lasts || /no-(store|cache)/i.test(control))
    fail('the dictionary is never fresh, so no browser uses it', 'Give it a max-age (RFC 9842 §2.2.1).');
  const sizes = new Set<string>();
  for (const codings of [BOTH, 'dcz']) {
    const answer = await ask(audit, codings, dictionaryIdOf(body));
    if (!usesDictionary(answer)) continue;
    await checkEncoded(audit, answer, body);
    sizes.add(`${answer.coding} in ${answer.body.length} bytes`);
  }
  return [...sizes].join(', ') || 'not used for this page';
}

/** Compression Dictionary Transport (RFC 9842). A site need not have it. */
export async function checkDictionary(audit: Audit): Promise<Outcome> {
  const { client, first, fail } = audit;
  const [href] = [...linkedAs(first, DICTIONARY_RELATION), ...pageOf(first).linked(DICTIONARY_RELATION)];
  // A page may also be the dictionary for the next one.
  const url = href ? resolveUrl(href, first.url) : first.headers['use-as-dictionary'] && first.url;
  let note = 'none is offered';
  if (url) {
    if (url.origin !== first.url.origin)
      return { skipped: `it is on ${url.origin}, and the audit keeps to one origin` };
    const offer = url.href === first.url.href ? first : await client.send({ accept: '*/*' }, url);
    if (offer.status !== 200)
      return fail(`${url.pathname} answered ${describeAnswer(offer)}`, 'Serve it, or drop the link.');
    note = await checkOffer(audit, offer);
  }
  // These come last, so that a cache which ignores Available-Dictionary already holds a body that needs it.
  for (const id of [UNKNOWN, undefined]) {
    const answer = await ask(audit, BOTH, id);
    const got = usesDictionary(answer) ? answer.coding : answer.status !== first.status && describeAnswer(answer);
    const fix = 'Use dcb and dcz only for the hash in Available-Dictionary, and put that header in every cache key.';
    if (got) fail(`a client with ${id ? 'another' : 'no'} dictionary got ${got}`, fix);
  }
  return { note };
}
