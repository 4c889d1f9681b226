import { describeAnswer, describeRequest, failure, membersOf, type Outcome, type Problem } from '../outcome.js';
import type { ProbeResponse } from '../client.js';
import { contentOf, HTML, languageOf, mainFormats, MARKDOWN, type AuditTarget } from '../target.js';

/** Reserved for private use (ISO 639-2), so no site has it. */
const UNKNOWN = 'qaa';

function primary(tag: string | undefined): string | undefined {
  return tag?.toLowerCase().split('-')[0];
}

function got(answer: ProbeResponse): string {
  const what = answer.status === 200 ? (languageOf(answer) ?? 'a page that names no language') : describeAnswer(answer);
  return `${describeRequest(answer.sent)} got ${what}`;
}

async function checkUnknown({ client }: AuditTarget): Promise<Problem | false> {
  const answer = await client.get({ accept: HTML, 'accept-language': UNKNOWN });
  return (
    answer.status !== 200 && failure(got(answer), 'Send the default language when none matches (RFC 9110 §12.5.4).')
  );
}

async function checkWeights(
  { client, first }: AuditTarget,
  tag: string,
  translated: ProbeResponse,
): Promise<Problem[]> {
  const [home, other] = [languageOf(first), languageOf(translated)];
  if (!home || home === other) return [];
  const weigh = "Choose, among the page's languages, the one with the highest q, and never one whose q is 0.";
  const cases: [string, string | undefined, string][] = [
    [`${home};q=0.5, ${tag}`, other, weigh],
    [`${tag};q=0.5, ${home}`, home, weigh],
    [`${tag};q=0, *`, undefined, weigh],
    [`${UNKNOWN}, ${tag};q=0.8`, other, 'Go on to the next language when the first is not there.'],
  ];
  if (!tag.includes('-')) cases.push([`${tag}-CH`, other, `Let a regional tag fall back to ${tag} (RFC 4647 §3.4).`]);
  const problems: Problem[] = [];
  for (const [header, wanted, fix] of cases) {
    const answer = await client.get({ accept: HTML, 'accept-language': header });
    const language = languageOf(answer);
    const regional = header.endsWith('-CH') && primary(language) === tag;
    const right = answer.status === 200 && (wanted ? language === wanted || regional : language !== other);
    if (!right) problems.push(failure(got(answer) + (wanted ? `, not ${wanted}` : ''), fix));
  }
  return problems;
}

function checkLabel(answer: ProbeResponse, tag: string | undefined): Problem | false {
  const label = answer.headers['content-language'];
  const message = `${describeRequest(answer.sent)} got ${label ? `\`Content-Language: ${label}\`` : 'no Content-Language'}`;
  const right = label !== undefined && (tag === undefined || primary(label) === primary(tag));
  return !right && failure(message, 'Name the language that was sent in Content-Language, on every format.');
}

async function checkMarkdown({ client, formats }: AuditTarget, tag: string): Promise<Problem | false> {
  const untranslated = formats.get('markdown');
  if (!untranslated) return false;
  const answer = await client.get({ accept: MARKDOWN, 'accept-language': tag });
  if (answer.type === MARKDOWN && contentOf(answer) !== contentOf(untranslated)) return checkLabel(answer, tag);
  const message = `${describeRequest(answer.sent)} got ${answer.type === MARKDOWN ? 'untranslated text' : describeAnswer(answer)}`;
  return failure(message, 'Negotiate the language in the same way for every format.');
}

/** A URL that does not negotiate its language is fine, unless it says that it does. */
function withoutTranslations({ first, advertised }: AuditTarget, unknown: Problem | false): Outcome {
  const others = advertised.filter((tag) => primary(tag) !== primary(languageOf(first)));
  const claims = others.length > 0 && membersOf(first.headers.vary).includes('accept-language');
  const message = `the page varies on Accept-Language and links to ${others.join(', ')}, but asking for them changes nothing`;
  return {
    problems: [
      unknown,
      claims && failure(message, 'Choose the translation by Accept-Language, or take that out of Vary.'),
    ],
    note: others.length ? 'this URL has one language; its translations have their own' : 'one language',
  };
}

export async function checkLanguages(target: AuditTarget): Promise<Outcome> {
  const { translations, first } = target;
  const unknown = await checkUnknown(target);
  const [sample] = translations;
  if (!sample) return withoutTranslations(target, unknown);
  const wrong = [...translations].filter(
    ([tag, answer]) => languageOf(answer) && primary(languageOf(answer)) !== primary(tag),
  );
  // A language that the page lacks may get any other, so only one that it links to must get itself.
  const misdirected = wrong.filter(([tag]) => target.advertised.includes(tag));
  return {
    problems: [
      unknown,
      ...misdirected.map(([, answer]) =>
        failure(got(answer), 'Send the language asked for, and name it in <html lang>.'),
      ),
      ...(await checkWeights(target, ...sample)),
      ...mainFormats(target).map((answer) => checkLabel(answer, languageOf(first))),
      ...[...translations.values()].map((answer) => checkLabel(answer, languageOf(answer))),
      await checkMarkdown(target, sample[0]),
    ],
    note: [...new Set([first, ...translations.values()].map(languageOf))].join(', '),
  };
}
