import { describeAnswer, describeExchange, HTML, languageOf, MARKDOWN, membersOf, type Answer } from '../answer.js';
import type { Audit, Outcome } from '../target.js';

/** Reserved for private use (ISO 639-2), so no site has it. */
const UNKNOWN = 'qaa';

function primaryOf(tag: string | undefined): string | undefined {
  return tag?.toLowerCase().split('-')[0];
}

function got(answer: Answer): string {
  if (answer.status !== 200) return describeExchange(answer);
  return describeExchange(answer, languageOf(answer) ?? 'a page that names no language');
}

async function checkWeights({ client, first, fail }: Audit, tag: string, translated: Answer): Promise<void> {
  const [home, other] = [languageOf(first), languageOf(translated)];
  if (!home || home === other) return;
  const weigh = "Choose, among the page's languages, the one with the highest q, and never one whose q is 0.";
  const cases: [header: string, wanted: string | undefined, fix: string][] = [
    [`${home};q=0.5, ${tag}`, other, weigh],
    [`${tag};q=0.5, ${home}`, home, weigh],
    [`${tag};q=0, *`, undefined, weigh],
    [`${UNKNOWN}, ${tag};q=0.8`, other, 'Go on to the next language when the first is not there.'],
  ];
  if (!tag.includes('-')) cases.push([`${tag}-CH`, other, `Let a regional tag fall back to ${tag} (RFC 4647 §3.4).`]);
  for (const [header, wanted, fix] of cases) {
    const answer = await client.get({ accept: HTML, 'accept-language': header });
    const language = languageOf(answer);
    const regional = header.endsWith('-CH') && primaryOf(language) === tag;
    const right = answer.status === 200 && (wanted ? language === wanted || regional : language !== other);
    if (!right) fail(got(answer) + (wanted ? `, not ${wanted}` : ''), fix);
  }
}

function checkLabel({ fail }: Audit, answer: Answer, tag: string | undefined): void {
  const label = answer.headers['content-language'];
  if (label !== undefined && (tag === undefined || primaryOf(label) === primaryOf(tag))) return;
  const message = describeExchange(answer, label ? `\`Content-Language: ${label}\`` : 'no Content-Language');
  fail(message, 'Name the language that was sent in Content-Language, on every format.');
}

async function checkMarkdown(audit: Audit, tag: string, untranslated: Answer): Promise<void> {
  const answer = await audit.client.get({ accept: MARKDOWN, 'accept-language': tag });
  if (answer.type === MARKDOWN && answer.text !== untranslated.text) return checkLabel(audit, answer, tag);
  const message = describeExchange(answer, answer.type === MARKDOWN ? 'untranslated text' : describeAnswer(answer));
  audit.fail(message, 'Negotiate the language in the same way for every format.');
}

export async function checkLanguages(audit: Audit): Promise<Outcome> {
  const { client, first, formats, main, advertised, translations, fail } = audit;
  const unknown = await client.get({ accept: HTML, 'accept-language': UNKNOWN });
  if (unknown.status !== 200) fail(got(unknown), 'Send the default language when none matches (RFC 9110 §12.5.4).');
  const [sample] = translations;
  if (!sample) {
    // A URL that does not negotiate its language is fine, unless it says that it does.
    const others = advertised.filter((tag) => primaryOf(tag) !== primaryOf(languageOf(first))).join(', ');
    const message = `the page varies on Accept-Language and links to ${others}, but asking for them changes nothing`;
    if (others && membersOf(first, 'vary').includes('accept-language'))
      fail(message, 'Choose the translation by Accept-Language, or take that out of Vary.');
    return { note: others ? 'this URL has one language; its translations have their own' : 'one language' };
  }
  for (const [tag, answer] of translations) {
    // A language that the page lacks may get any other, so only one that it links to must get itself.
    if (advertised.includes(tag) && primaryOf(languageOf(answer) || tag) !== primaryOf(tag))
      fail(got(answer), 'Send the language asked for, and name it in <html lang>.');
  }
  await checkWeights(audit, ...sample);
  for (const answer of main) checkLabel(audit, answer, languageOf(first));
  for (const answer of translations.values()) checkLabel(audit, answer, languageOf(answer));
  if (formats.has('markdown')) await checkMarkdown(audit, sample[0], formats.get('markdown')!);
  return { note: [...new Set([first, ...translations.values()].map(languageOf))].join(', ') };
}
