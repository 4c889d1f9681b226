// What nginx needs from a request's headers, as text. Node fills nginx's tables with the answers for common values,
// and nginx calls these for the rest. It runs the whole script anew for each such request.
import { readAccept } from '../../http/accept.js';
import { preconditionStatus } from '../../http/conditional.js';
import { rankCodings } from '../../http/encoding.js';
import { scoreLanguages } from '../../http/language.js';
import { CODING_SUFFIXES } from '../suffixes.js';

/** The part of njs's request object that holds nginx's variables. */
export interface NginxRequest {
  variables: Record<string, string | undefined>;
}

export default {
  /** A format's id. Empty if none is acceptable, which leaves the answer to Next. */
  format: (r: NginxRequest): string => readAccept(r.variables.http_accept).format ?? '',
  /** The format for a `.md` URL. Empty where it is to be labelled as plain text, which is left to Next. */
  markdown: (r: NginxRequest): string => (readAccept(r.variables.http_accept).namesHtmlNotMarkdown ? '' : 'markdown'),
  /** All the site's languages, best first, with spaces between. */
  languages({ variables }: NginxRequest): string {
    const scores = scoreLanguages(variables.http_accept_language, variables.nn_locales!.split(' '));
    return scores.map((score) => score.tag).join(' ');
  },
  /** The endings of the acceptable files, best first, each after a comma: `,.br,.gz,`. */
  codings({ variables }: NginxRequest): string {
    const codings = rankCodings(variables.http_accept_encoding);
    return codings.map((coding) => ',' + CODING_SUFFIXES[coding]).join('');
  },
  unchanged({ variables }: NginxRequest): string {
    const conditions = { ifNoneMatch: variables.http_if_none_match, ifModifiedSince: variables.http_if_modified_since };
    const validators = { etag: variables.nn_etag, lastModified: variables.nn_modified };
    return preconditionStatus(conditions, validators) === 304 ? '1' : '';
  },
  /** nginx's `return 304` would add `Content-Length: 0`, which RFC 9110 §8.6 forbids. */
  notModified(r: { status: number; sendHeader(): void; finish(): void }): void {
    r.status = 304;
    r.sendHeader();
    r.finish();
  },
};
