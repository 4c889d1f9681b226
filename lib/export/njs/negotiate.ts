// nginx calls these for a header value that is not in its tables. It runs the whole script anew for each such request.
import { preconditionStatus } from '../../http/conditional.js';
import { chooseFormat, confirmMarkdown, orderCodings, orderLanguages } from '../choices.js';
import type { NginxRequest } from './request.js';

export default {
  format: (r: NginxRequest): string => chooseFormat(r.variables.http_accept),
  markdown: (r: NginxRequest): string => confirmMarkdown(r.variables.http_accept),
  languages: (r: NginxRequest): string =>
    orderLanguages(r.variables.http_accept_language, r.variables.nn_locales!.split(' ')),
  codings: (r: NginxRequest): string => orderCodings(r.variables.http_accept_encoding),
  unchanged(r: NginxRequest): string {
    const conditions = {
      ifNoneMatch: r.variables.http_if_none_match,
      ifModifiedSince: r.variables.http_if_modified_since,
    };
    const validators = { etag: r.variables.nn_etag, lastModified: r.variables.nn_modified };
    return preconditionStatus(conditions, validators) === 304 ? '1' : '';
  },
  /** nginx's `return 304` would add `Content-Length: 0`, which RFC 9110 §8.6 forbids. */
  notModified(r: NginxRequest): void {
    r.status = 304;
    r.sendHeader();
    r.finish();
  },
};
