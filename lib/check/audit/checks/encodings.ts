import { CODINGS, rankCodings, type Coding } from '../../../http/encoding.js';
import {
  describeExchange,
  describeRequest,
  failure,
  isOk,
  warning,
  type MaybeProblem,
  type Outcome,
  type Problem,
} from '../outcome.js';
import type { ProbeResponse } from '../client.js';
import { hasOtherContent, mainFormats, type AuditTarget } from '../target.js';

/** A body with fewer characters than this is not worth compressing. */
const WORTH_COMPRESSING = 1500;

const REFUSALS = [undefined, '', 'gzip;q=0', 'br;q=0, gzip', 'gzip;q=0, br', '*;q=0, identity', 'x-unheard-of'];
const NOTHING_ACCEPTABLE = 'identity;q=0, *;q=0';

type Ask = (encoding: string | undefined) => Promise<ProbeResponse>;

function codingOf(answer: ProbeResponse): Coding {
  return answer.coding.replace('x-gzip', 'gzip') as Coding;
}

function describeCoding(answer: ProbeResponse): string {
  return `${describeRequest(answer.sent)} got ${answer.coding}`;
}

/** Every response must be the page, in a coding that was accepted and is labelled correctly. */
async function checkAnswer(target: AuditTarget, answer: ProbeResponse, plain: ProbeResponse): Promise<MaybeProblem> {
  const label = 'Compress once, and name that coding in Content-Encoding. Next drops this header from route handlers.';
  if (!isOk(answer, plain.type))
    return failure(describeExchange(answer), 'Send identity when no coding on offer is accepted.');
  if (answer.corrupt)
    return failure(`${describeCoding(answer)}, but the body does not decode: ${answer.corrupt}`, label);
  if (!rankCodings(answer.sent['accept-encoding']).includes(codingOf(answer))) {
    return failure(
      `${describeCoding(answer)}, which it did not accept`,
      'Parse Accept-Encoding: q=0 refuses a coding (RFC 9110 §12.5.3).',
    );
  }
  if (await hasOtherContent(target, answer, plain)) {
    return failure(
      `${describeCoding(answer)} with other content than identity`,
      'Make compressed copies from the current body.',
    );
  }
}

/** Checks that the coding with the higher q wins, among those that the server has been seen to offer. */
async function checkWeights(ask: Ask, offered: Coding[]): Promise<Problem[]> {
  const [first, second = 'identity'] = offered;
  const problems: Problem[] = [];
  for (const [low, high] of first
    ? [
        [first, second],
        [second, first],
      ]
    : []) {
    const answer = await ask(`${low};q=0.5, ${high}`);
    if (codingOf(answer) === high) continue;
    problems.push(
      failure(`${describeCoding(answer)}, not ${high}`, 'Choose the coding with the highest q (RFC 9110 §12.5.3).'),
    );
  }
  return problems;
}

async function checkFormat(target: AuditTarget, plain: ProbeResponse, offers: Set<string>): Promise<MaybeProblem[]> {
  const ask: Ask = (encoding) => target.client.get({ accept: plain.type, 'accept-encoding': encoding });
  const problems: MaybeProblem[] = [];
  const offered: Coding[] = [];
  for (const encoding of [...CODINGS, ...REFUSALS]) {
    const answer = await ask(encoding);
    problems.push(await checkAnswer(target, answer, plain));
    if (encoding !== 'identity' && codingOf(answer) === encoding) offered.push(codingOf(answer));
  }
  offered.forEach((coding) => offers.add(coding));
  const impossible = await ask(NOTHING_ACCEPTABLE);
  const uncompressed = offered.length === 0 && plain.text.length > WORTH_COMPRESSING;
  return [
    ...problems,
    ...(await checkWeights(ask, offered)),
    uncompressed && warning(`${plain.type} is never compressed`, 'Turn on Brotli and gzip for this type.'),
    impossible.status !== 406 &&
      warning(
        `${describeExchange(impossible)}, not 406`,
        'Answer 406 when every coding is refused, if your host lets you.',
      ),
  ];
}

export async function checkEncodings(target: AuditTarget): Promise<Outcome> {
  const offers = new Set<string>();
  const problems: MaybeProblem[] = [];
  for (const plain of mainFormats(target)) problems.push(...(await checkFormat(target, plain, offers)));
  for (const [id, plain] of target.formats) {
    if (id === 'html' || id === 'markdown') continue;
    const answer = await target.client.get({ accept: plain.type, 'accept-encoding': 'br, gzip' });
    problems.push(await checkAnswer(target, answer, plain));
  }
  return { problems, note: [...offers, 'identity'].join(', ') };
}
