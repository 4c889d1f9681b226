import { CODINGS, rankCodings, type Coding } from '../../../http/encoding.js';
import { describeExchange, isOk, type Answer } from '../answer.js';
import type { Audit, Outcome } from '../target.js';

/** A body with fewer characters than this is not worth compressing. */
const WORTH_COMPRESSING = 1500;

const REFUSALS = [undefined, '', 'gzip;q=0', 'br;q=0, gzip', 'gzip;q=0, br', '*;q=0, identity', 'x-unheard-of'];

function codingOf(answer: Answer): Coding {
  return answer.coding.replace('x-gzip', 'gzip') as Coding;
}

/** Every response must be the page, in a coding that was accepted and is labelled correctly. */
async function checkAnswer({ client, fail }: Audit, answer: Answer, plain: Answer): Promise<void> {
  if (!isOk(answer, plain.type))
    return fail(describeExchange(answer), 'Send identity when no coding on offer is accepted.');
  const got = describeExchange(answer, answer.coding);
  const label = 'Compress once, and name that coding in Content-Encoding. Next drops this header from route handlers.';
  if (answer.corrupt) return fail(`${got}, but the body does not decode: ${answer.corrupt}`, label);
  if (!rankCodings(answer.sent['accept-encoding']).includes(codingOf(answer)))
    return fail(`${got}, which it did not accept`, 'Parse Accept-Encoding: q=0 refuses a coding (RFC 9110 §12.5.3).');
  if (await client.hasOtherContent(answer, plain))
    fail(`${got} with other content than identity`, 'Make compressed copies from the current body.');
}

/** Returns the compressions that the format is offered in. */
async function checkFormat(audit: Audit, plain: Answer): Promise<Coding[]> {
  const { client, fail, warn } = audit;
  const ask = (encoding?: string): Promise<Answer> => client.get({ accept: plain.type, 'accept-encoding': encoding });
  const offered: Coding[] = [];
  for (const encoding of [...CODINGS, ...REFUSALS]) {
    const answer = await ask(encoding);
    await checkAnswer(audit, answer, plain);
    if (encoding !== 'identity' && codingOf(answer) === encoding) offered.push(codingOf(answer));
  }
  if (offered.length === 0 && plain.text.length > WORTH_COMPRESSING)
    warn(`${plain.type} is never compressed`, 'Turn on Brotli and gzip for this type.');
  const impossible = await ask('identity;q=0, *;q=0');
  if (impossible.status !== 406)
    warn(`${describeExchange(impossible)}, not 406`, 'Answer 406 when every coding is refused, if your host lets you.');
  // Of two codings that the server has been seen to offer, each must win when it has the higher q.
  const [first, second = 'identity'] = offered;
  for (const high of first ? [second, first] : []) {
    const answer = await ask(`${high === first ? second : first};q=0.5, ${high}`);
    const fix = 'Choose the coding with the highest q (RFC 9110 §12.5.3).';
    if (codingOf(answer) !== high) fail(`${describeExchange(answer, answer.coding)}, not ${high}`, fix);
  }
  return offered;
}

export async function checkEncodings(audit: Audit): Promise<Outcome> {
  const offered: Coding[] = [];
  for (const plain of audit.formats.values()) {
    if (audit.main.includes(plain)) offered.push(...(await checkFormat(audit, plain)));
    else await checkAnswer(audit, await audit.client.get({ accept: plain.type, 'accept-encoding': 'br, gzip' }), plain);
  }
  return { note: [...new Set(offered), 'identity'].join(', ') };
}
