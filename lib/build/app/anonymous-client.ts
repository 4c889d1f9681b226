import { withLinked, type FetchHtml } from '../../derive/answer.js';
import { anonymousHeaders } from '../../derive/anonymous.js';
import { formatOf, type FormatId } from '../../http/formats.js';
import { INTERNAL_HEADER, tokensOf } from '../../routing/plan.js';
import { INTERNAL_ACCEPT } from '../../routing/scope.js';
import { request, type RawResponse } from '../../system/client.js';

/** What to ask for, where the URL leaves it open. */
interface Wish {
  format?: FormatId;
  language?: string;
}

export type Client = (
  method: 'GET' | 'HEAD',
  href: string,
  wish: Wish,
  extra?: Record<string, string>,
) => Promise<RawResponse>;

/** Asks the app at `server` as an anonymous visitor of `origin` would: a guard that trusts localhost must not open. */
export function anonymousClient(server: string, origin: string): Client {
  const forwarded = anonymousHeaders(origin);
  return (method, href, { format, language }, extra) => {
    const wish = {
      ...(format && { accept: formatOf(format).mediaType }),
      ...(language && { 'accept-language': language }),
    };
    return request(server + href, { method, headers: { ...forwarded, ...wish, ...extra }, timeoutMs: 120_000 });
  };
}

/** The same visitor, asking for a page's HTML with nothing negotiated. `secret` is the build's. */
export function anonymousHtmlFetcher(server: string, origin: string, secret: string): FetchHtml {
  const send = anonymousClient(server, origin);
  const internal = { accept: INTERNAL_ACCEPT, [INTERNAL_HEADER]: tokensOf(secret).hook };
  return withLinked((href, { language, method } = {}) =>
    send(method ?? 'GET', href, {}, { ...internal, ...(language && { 'accept-language': language }) }),
  );
}
