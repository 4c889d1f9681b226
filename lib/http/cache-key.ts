import { errorFormatOf, PROBLEM_TYPE, readAccept } from './accept.js';
import { rankDictionaryCodings, readDictionaryId } from './dictionary.js';
import { rankCodings } from './encoding.js';
import { formatOf } from './formats.js';
import { scoreLanguages } from './language.js';
import type { HeaderValue } from './list.js';
import { readHeader, readPreferences, type RequestHeaders } from './request.js';
import { inFallbackOrder } from './site.js';

export interface CacheKeyOptions {
  /** All the site's language tags, the default first. */
  locales: readonly string[];
}

export interface CacheKey {
  /** Equal for two requests only if every page answers them alike. */
  key: string;
  /** Request headers that negotiate the same as the client's. Send these to the origin in place of the client's. */
  headers: { accept: string; 'accept-language': string; 'accept-encoding': string; 'available-dictionary'?: string };
}

function canonicalAccept(accept: HeaderValue): string {
  const accepted = readAccept(accept);
  if (!accepted.format) return accepted.error === 'problem' ? PROBLEM_TYPE : '*/*;q=0';
  const isHtml = accepted.format === 'html';
  let ranges = [isHtml && !accepted.namesHtmlNotMarkdown ? '*/*' : formatOf(accepted.format).mediaType];
  // Markdown can win by a wildcard, and its name would change the answer at a `.md` URL.
  if (accepted.namesHtmlNotMarkdown && accepted.format === 'markdown') ranges = ['text/*'];
  if (accepted.error !== errorFormatOf(accepted.format)) ranges = [PROBLEM_TYPE, `${ranges[0]};q=0.5`];
  return ranges.concat(accepted.namesHtmlNotMarkdown && !isHtml ? 'text/html;q=0.1' : []).join();
}

/**
 * A page may have any subset of the languages, so the key is their whole order: the shortest list that gives it.
 * Where no plain list does, because one tag would pull up its relatives, each tag carries its own weight.
 */
function canonicalLanguage(header: HeaderValue, locales: readonly string[]): string {
  const orderOf = (value: HeaderValue): string[] => scoreLanguages(value, locales).map((score) => score.tag);
  const order = orderOf(header);
  const gives = (value: string): boolean => orderOf(value).join() === order.join();
  for (let length = 1; length <= order.length; length++) {
    const list = order.slice(0, length).join(',');
    if (gives(list)) return list;
  }
  return scoreLanguages(header, locales)
    .map((score) => (score.range === undefined ? '' : `${score.range};q=${score.q.toFixed(3)}`))
    .filter((member, index, all) => member !== '' && all.indexOf(member) === index)
    .join(',');
}

/** The dictionary codings that outrank the best ordinary one, then that one. A page may have any of them. */
function canonicalEncoding(header: HeaderValue): string {
  const ordinary = rankCodings(header)[0];
  if (!ordinary) return 'identity;q=0';
  const codings = rankDictionaryCodings(header).map((score): string => score.coding);
  return codings.join() === 'dcz,dcb' ? `dcz,dcb;q=0.5,${ordinary};q=0.5` : codings.concat(ordinary).join();
}

/**
 * Normalises the Accept headers and Available-Dictionary, so that requests which a site cannot tell apart get one key.
 */
export function cacheKey(headers: RequestHeaders, options: CacheKeyOptions): CacheKey {
  if (!options?.locales?.length) throw new TypeError("cacheKey(): pass the site's languages, as { locales: ['en'] }.");
  const preferences = readPreferences(headers);
  const accept = canonicalAccept(preferences.accept);
  const language = canonicalLanguage(preferences.acceptLanguage, inFallbackOrder(options.locales, options.locales[0]!));
  const encoding = canonicalEncoding(preferences.acceptEncoding);
  const canonical: CacheKey['headers'] = { accept, 'accept-language': language, 'accept-encoding': encoding };
  const dictionary = encoding.startsWith('dc') && readDictionaryId(readHeader(headers, 'available-dictionary'));
  if (dictionary) canonical['available-dictionary'] = dictionary;
  return { key: `${accept}|${language}|${encoding}${dictionary ? `|${dictionary}` : ''}`, headers: canonical };
}
