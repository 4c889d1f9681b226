import { FORMATS, type FormatId } from '../../http/formats.js';
import { UserError } from '../../system/errors.js';
import { isInterface, readTree } from '../read/html.js';
import { parseLinkHeader } from '../read/link-header.js';
import { readPage, type Page } from '../read/page.js';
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
  page: Page;
  /** The formats that `Accept` can get. */
  formats: Map<FormatId, ProbeResponse>;
  /** The language tags that the page links to. */
  advertised: string[];
  /** The HTML for each language that gets another page than `first`. */
  translations: Map<string, ProbeResponse>;
  /** Whether the same request, sent twice, gets the same text. */
  stable: boolean;
}

const MOST_LANGUAGES = 4;
/** Tried on a page that links to no translation. */
const COMMON_LANGUAGES = ['en', 'de', 'es', 'fr', 'ja', 'zh'];

const pages = new WeakMap<ProbeResponse, Page>();

export function pageOf(answer: ProbeResponse): Page {
  if (!pages.has(answer)) pages.set(answer, readPage(answer.text));
  return pages.get(answer)!;
}

/** The language that an answer says it is in, in lower case. */
export function languageOf(answer: ProbeResponse): string | undefined {
  const declared = answer.type === HTML ? pageOf(answer).lang : undefined;
  return (declared || answer.headers['content-language'])?.toLowerCase();
}

/** What an answer says, without the nonces and scripts that may change each time. */
export function contentOf(answer: ProbeResponse): string {
  return answer.type === HTML ? readTree(pageOf(answer).content, { excuse: isInterface }).prose.text : answer.text;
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
  const links = [...pageOf(first).alternates, ...parseLinkHeader(first.headers.link)];
  const tags = links.flatMap((link) => link.hreflang?.toLowerCase() ?? []);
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
  const stable = contentOf(await client.get(BROWSER)) === contentOf(first);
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
    const differs = languageOf(answer) !== languageOf(first) || (stable && contentOf(answer) !== contentOf(first));
    if (differs) translations.set(tag, answer);
  }
  return { client, first, page: pageOf(first), formats, advertised, translations, stable };
}
