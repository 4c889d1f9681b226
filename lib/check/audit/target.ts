import { FORMATS, type FormatId } from '../../http/formats.js';
import { UserError } from '../../system/errors.js';
import type { Statement } from '../compare/difference.js';
import { parseLinkHeader } from '../read/links.js';
import { describeAnswer, HTML, isOk, languageOf, pageOf, type Answer } from './answer.js';
import type { AuditClient } from './client.js';

/** The audited URL, and the formats and languages that it was found to offer. */
export interface Target {
  client: AuditClient;
  /** A browser's answer, when it names no language. */
  first: Answer;
  /** The formats that `Accept` can get. */
  formats: Map<FormatId, Answer>;
  /** HTML and markdown, where the URL has them. Every deeper check is run on these. */
  main: Answer[];
  /** The language tags that the page links to. */
  advertised: string[];
  /** The HTML for each language that gets another page than `first`. */
  translations: Map<string, Answer>;
}

export type Report = (message: string, fix: string, passages?: Omit<Statement, 'message'>) => void;

/** What a check is given. */
export type Audit = Target & { fail: Report; warn: Report };

/** What a check returns: a note for its line of the report, or why it does not apply. */
export type Outcome = { note?: string; skipped?: string } | void;

export const CHANGING_FIX =
  'Mark what changes, such as a clock, with data-markdown-ignore, or move it out of the content.';

const BROWSER = { accept: 'text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8' };
const MOST_LANGUAGES = 4;
/** Tried on a page that links to no translation. */
const COMMON_LANGUAGES = ['en', 'de', 'es', 'fr', 'ja', 'zh'];

/** A request that fails here must not end the audit. The check that needs its response reports it. */
function ignore(): undefined {}

/**
 * Finds out what the URL offers. HTML is requested first, so that a cache which mixes variants is left holding the
 * format that people need.
 */
export async function discoverTarget(client: AuditClient): Promise<Target> {
  const first = await client.send(BROWSER);
  if (first.status !== 200) {
    const fix = first.headers.location
      ? 'The audit keeps to one origin: run it on that address if you mean to.'
      : 'Give the address of a page, with --header if it is guarded.';
    throw new UserError(`${first.url} answered ${describeAnswer(first)}. ${fix}`);
  }
  client.url = first.url;
  const inHeader = parseLinkHeader(first.headers.link).flatMap((link) => link.hreflang ?? []);
  const tags = [...pageOf(first).linked('alternate', 'hrefLang'), ...inHeader].map((tag) => tag.toLowerCase());
  const advertised = [...new Set(tags)].filter((tag) => /^[a-z]{2,3}(-[a-z\d]+)*$/.test(tag));

  const formats = new Map<FormatId, Answer>();
  for (const { id, mediaType } of [...FORMATS].sort((a, b) => Number(b.id === 'html') - Number(a.id === 'html'))) {
    const answer = await client.get({ accept: mediaType }).catch(ignore);
    if (answer && isOk(answer, mediaType)) formats.set(id, answer);
  }
  const main = [formats.get('html'), formats.get('markdown')].filter((answer) => answer !== undefined);

  const others = advertised.filter((tag) => tag !== languageOf(first)).slice(0, MOST_LANGUAGES);
  const translations = new Map<string, Answer>();
  for (const tag of others.length ? others : COMMON_LANGUAGES) {
    const answer = await client.get({ accept: HTML, 'accept-language': tag }).catch(ignore);
    if (!answer || !isOk(answer, first.type)) continue;
    if (languageOf(answer) !== languageOf(first) || (await client.hasOtherContent(answer, first).catch(ignore)))
      translations.set(tag, answer);
  }
  return { client, first, formats, main, advertised, translations };
}
