// Compression Dictionary Transport (RFC 9842).
import { scoreCodings, weightsIn } from './encoding.js';
import type { HeaderMap } from './headers.js';
import { splitOutsideQuotes, type HeaderValue } from './list.js';

/** In the order that settles a tie. */
export const DICTIONARY_CODINGS = ['dcb', 'dcz'] as const;

export type DictionaryCoding = (typeof DICTIONARY_CODINGS)[number];

export const DICTIONARY_RELATION = 'compression-dictionary';

/**
 * The dictionary codings that the header names and weighs no lower than every ordinary coding, best first. `*` does not
 * name them.
 */
export function rankDictionaryCodings(header: HeaderValue): { coding: DictionaryCoding; q: number }[] {
  if (!header || !/dc[bz]/i.test(header)) return [];
  const weightOf = weightsIn(header);
  const best = scoreCodings(header)[0]!.q;
  return DICTIONARY_CODINGS.map((coding) => ({ coding, q: weightOf(coding) ?? 0 }))
    .filter((score) => score.q > 0 && score.q >= best)
    .sort((a, b) => b.q - a.q || DICTIONARY_CODINGS.indexOf(a.coding) - DICTIONARY_CODINGS.indexOf(b.coding));
}

/** A SHA-256 hash as `Available-Dictionary` writes it: base64 between colons. `undefined` for any other value. */
export function readDictionaryId(header: HeaderValue): string | undefined {
  const digits = /^:([A-Za-z0-9+/]{43})=?:$/.exec((header ?? '').trim())?.[1];
  return digits && `:${digits}=:`;
}

/**
 * Whether the requester may read the response. A page on another origin may not, but could still learn from the
 * compressed size (RFC 9842 §9.3.3).
 */
export function isReadableByRequester(fetchSite: HeaderValue, fetchMode: HeaderValue): boolean {
  return !fetchSite || fetchSite === 'same-origin' || !fetchMode || /^(navigate|same-origin)$/.test(fetchMode);
}

/**
 * The `Use-As-Dictionary` value. It matches only the pages under `basePath`, so that no other request carries the hash.
 */
export function useAsDictionary(basePath: string): string {
  const pattern = basePath ? `${basePath.replace(/[:*?+(){}]/g, '\\\\$&')}{/*}?` : '/*';
  return `match="${pattern}", match-dest=("document")`;
}

export function withDictionaryLink(headers: HeaderMap, href: string): void {
  headers.link = `${headers.link ? `${headers.link}, ` : ''}<${href}>; rel="${DICTIONARY_RELATION}"`;
}

/** nginx keeps no response whose `Vary` passes 128 characters. `rsc` alone sets a page apart from its router data. */
export function varyOnDictionary(vary: string): string {
  const kept = splitOutsideQuotes(vary, ',').filter((name) => !/^(next-router-|available-dictionary$)/i.test(name));
  return kept.concat('Available-Dictionary').join(', ');
}
