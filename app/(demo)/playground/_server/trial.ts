import { getPage, getSite, type PageSummary } from 'next-negotiate/server';
import { MAX_HEADER_LENGTH, type Wishes } from '../clients';
import { ask, type Answer } from './ask';
import { curlFor } from './curl';
import { explain, type Explanation } from './explain';
import { openUrlOf } from './pages';
import { sizesOf, type Size } from './sizes';
import { toUrl } from '../../../_site/url';

export interface Outcome {
  answer: Answer;
  explanation: Explanation;
  sizes: Size[];
  curl: string;
}

export type Trial = Outcome | { problem: 'unknownPage' | 'badHeader' | 'busy' | 'failed' };

const MAX_AT_ONCE = 8;

let running = 0;

function isSendable(value: string): boolean {
  return value.length <= MAX_HEADER_LENGTH && /^[ -~]*$/.test(value);
}

async function run(translations: PageSummary[], wishes: Wishes): Promise<Outcome> {
  const { languages } = await getSite();
  // On a preview the canonical URL names production, and those of the formats name this deployment.
  const { formats } = (await getPage(translations[0].slug, translations[0].language.tag))!;
  const url = new URL(openUrlOf(translations[0], languages[0].tag).pathname, toUrl(formats[0].url));
  const answer = await ask(url, Object.fromEntries(Object.entries(wishes).filter(([, value]) => value !== '')));
  const tags = translations.map(({ language }) => language.tag);
  const explanation = explain(wishes, tags, answer.status === 200 ? answer : {});
  const page = await getPage(translations[0].slug, explanation.languages[0].value);
  return { answer, explanation, sizes: await sizesOf(page!, answer.encoding), curl: curlFor(url, wishes) };
}

/** Sends `wishes` to the page that has these `translations`. With none, the path named no public page. */
export async function runTrial(translations: PageSummary[], wishes: Wishes): Promise<Trial> {
  if (translations.length === 0) return { problem: 'unknownPage' };
  if (!Object.values(wishes).every(isSendable)) return { problem: 'badHeader' };
  if (running >= MAX_AT_ONCE) return { problem: 'busy' };
  running++;
  try {
    return await run(translations, wishes);
  } catch (error) {
    console.error('The playground could not ask this site for a page:', error);
    return { problem: 'failed' };
  } finally {
    running--;
  }
}
