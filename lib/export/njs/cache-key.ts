// For recipes/nginx/normalise.conf.
import { cacheKey } from '../../http/cache-key.js';
import type { NginxRequest } from './negotiate.js';

export default {
  key(r: NginxRequest): string {
    const headers = {
      accept: r.variables.http_accept,
      'accept-language': r.variables.http_accept_language,
      'accept-encoding': r.variables.http_accept_encoding,
      'available-dictionary': r.variables.http_available_dictionary,
    };
    return cacheKey(headers, { locales: (r.variables.negotiate_locales ?? '').match(/[\w-]+/g) ?? [] }).key;
  },
};
