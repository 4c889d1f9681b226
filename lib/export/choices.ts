// What nginx needs from each Accept header, as text. Node fills nginx's tables with these, and njs runs them for the rest.
import { readAccept } from '../http/accept.js';
import { rankCodings, type Coding } from '../http/encoding.js';
import { scoreLanguages } from '../http/language.js';
import type { HeaderValue } from '../http/list.js';

/** The suffix of the precompressed file for each coding. */
export const CODING_SUFFIXES: Record<Coding, string> = {
  br: '.br',
  zstd: '.zst',
  gzip: '.gz',
  deflate: '.zz',
  identity: '',
};

/** A format's id. Empty if none is acceptable, which leaves the answer to Next. */
export function chooseFormat(accept: HeaderValue): string {
  return readAccept(accept).format ?? '';
}

/** The format for a `.md` URL. Empty where it is to be labelled as plain text, which is left to Next. */
export function confirmMarkdown(accept: HeaderValue): string {
  return readAccept(accept).namesHtmlNotMarkdown ? '' : 'markdown';
}

/** All of `locales`, best first, with spaces between. */
export function orderLanguages(acceptLanguage: HeaderValue, locales: readonly string[]): string {
  return scoreLanguages(acceptLanguage, locales)
    .map((score) => score.tag)
    .join(' ');
}

/** The endings of the acceptable files, best first, each after a comma: `,.br,.gz,`. */
export function orderCodings(acceptEncoding: HeaderValue): string {
  return rankCodings(acceptEncoding)
    .map((coding) => ',' + CODING_SUFFIXES[coding])
    .join('');
}
