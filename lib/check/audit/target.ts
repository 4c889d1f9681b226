import { squeeze } from '../../html/tree.js';
import { FORMATS, type FormatId } from '../../http/formats.js';
import { UserError } from '../../system/errors.js';
import { parseLinkHeader } from '../read/link-header.js';
import { articleOf, readPage, unmarkedText, type Page } from '../read/page.js';
import { describeAnswer, isOk } from './outcome.js';
import type { ProbeResponse, AuditClient } from './client.js';

export const HTML = 'text/html';
export const MARKDOWN = 'text/markdown';
export const BROWSER = { accept: 'text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8' };

/** The audited URL, and the formats and languages that it was found to offer. */
export interface AuditTarget {
  client: AuditClient;
  /** A browser's answer, when it names no language. */
  first: ProbeResponse;
  /** The formats that `Accept` can get. */
  formats: Map<FormatId, ProbeResponse>;
  /** The language tags that the page links to. */
  advertised: string[];
  /** The HTML for each language that gets another page than `first`. */
  translations: Map<string, ProbeResponse>;
  /** The media types whose text was seen to change by itself, as that of a page with a clock does. */
  changing: Set<string>;
}

const MOST_LANGUAGES = 4;
/** Tried on a page that links to no translation. */
const COMMON_LANGUAGES = ['en', 'de', 'es', 'fr', 'ja', 'zh'];

const pages = new WeakMap<ProbeResponse, Page>();

export function pageOf(answer: ProbeResponse): Page {
  if (!pages.has(answer)) pages.set(answer, readPage(answer.text, answer.url.href));
  return pages.get(answer)!;
}

/** The language that an answer says it is in, in lower case. */
export function languageOf(answer: ProbeResponse): string | undefined {
  const declared = answer.type === HTML ? pageOf(answer).head.language : undefined;
  return (declared || answer.headers['content-language'])?.toLowerCase();
}

/** What an answer says, without the nonces and scripts that may change each time. */
export function contentOf(answer: ProbeResponse): string {
  return answer.type === HTML ? squeeze(unmarkedText(articleOf(pageOf(answer)))) : answer.text;
}

/** Whether `answer` says something other than `usual`, which is asked for again to see that the page has not changed. */
export async function hasOtherContent(
  { client, changing }: Pick<AuditTarget, 'client' | 'changing'>,
  answer: ProbeResponse,
  usual: ProbeResponse,
): Promise<boolean> {
  if (usual.corrupt || changing.has(usual.type) || contentOf(answer) === contentOf(usual)) return false;
  if (contentOf(await client.send(usual.sent)) !== contentOf(usual)) changing.add(usual.type);
  return !changing.has(usual.type);
}

/** The two formats that every deeper check is run on, where the URL has them. */
export function mainFormats({ formats }: AuditTarget): ProbeResponse[] {
  return [formats.get('html'), formats.get('markdown')].filter((answer) => answer !== undefined);
}

async function open(client: AuditClient): Promise<ProbeResponse> {
  const first = await client.send(BROWSER);
  if (first.status === 200) {
    client.url = first.url;
    return first;
  }
  const fix = first.headers.location
    ? 'The audit keeps to one origin: run it on that address if you mean to.'
    : 'Give the address of a page, with --header if it is guarded.';
  throw new UserError(`${first.url} answered ${describeAnswer(first)}. ${fix}`);
}

function advertisedLanguages(first: ProbeResponse): string[] {
  const inHeader = parseLinkHeader(first.headers.link).flatMap((link) => link.hreflang ?? []);
  const tags = [...pageOf(first).linked('alternate', 'hrefLang'), ...inHeader].map((tag) => tag.toLowerCase());
  return [...new Set(tags)].filter((tag) => /^[a-z]{2,3}(-[a-z\d]+)*$/.test(tag));
}

/** A request that fails here must not end the audit. The check that needs its response reports it. */
function ignore(): undefined {}

/**
 * Finds out what the URL offers. HTML is requested first, so that a cache which mixes variants is left holding the
 * format that people need.
 */
export async function discoverTarget(client: AuditClient): Promise<AuditTarget> {
  const first = await open(client);
  const changing = new Set<string>();
  const advertised = advertisedLanguages(first);
  const formats = new Map<FormatId, ProbeResponse>();
  for (const { id, mediaType } of [...FORMATS].sort((a, b) => Number(b.id === 'html') - Number(a.id === 'html'))) {
    const answer = await client.get({ accept: mediaType }).catch(ignore);
    if (answer && isOk(answer, mediaType)) formats.set(id, answer);
  }
  const others = advertised.filter((tag) => tag !== languageOf(first)).slice(0, MOST_LANGUAGES);
  const translations = new Map<string, ProbeResponse>();
  for (const tag of others.length ? others : COMMON_LANGUAGES) {
    const answer = await client.get({ accept: HTML, 'accept-language': tag }).catch(ignore);
    if (!answer || !isOk(answer, first.type)) continue;
    const differs =
      languageOf(answer) !== languageOf(first) ||
      (await hasOtherContent({ client, changing }, answer, first).catch(ignore));
    if (differs) translations.set(tag, answer);
  }
  return { client, first, formats, advertised, translations, changing };
}
