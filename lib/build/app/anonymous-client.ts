import { withLinked, type FetchHtml } from '../../derive/answer.js';
import { anonymousHeaders } from '../../derive/anonymous.js';
import { formatOf, type FormatId } from '../../http/formats.js';
import { INTERNAL_HEADER, type InternalRequest } from '../../routing/plan.js';
import { INTERNAL_ACCEPT } from '../../routing/scope.js';
import { createSigner } from '../../routing/signer.js';
import { request, type RawResponse } from '../../system/client.js';

export type Client = (
  method: 'GET' | 'HEAD',
  href: string,
  /** What to request, where the URL does not fix it. */
  preferences: { format?: FormatId; language?: string },
  extra?: Record<string, string>,
) => Promise<RawResponse>;

/** Makes a client that sends anonymous requests to `server` as if for `origin`, since a guard may trust localhost. */
export function anonymousClient(server: string, origin: string): Client {
  const forwarded = anonymousHeaders(origin);
  return (method, href, { format, language }, extra) => {
    const preferences = {
      ...(format && { accept: formatOf(format).mediaType }),
      ...(language && { 'accept-language': language }),
    };
    return request(server + href, { method, headers: { ...forwarded, ...preferences, ...extra }, timeoutMs: 120_000 });
  };
}

/** Makes an anonymous fetcher of pages' HTML, with no negotiation. `secret` is the build's. */
export function anonymousHtmlFetcher(server: string, origin: string, secret: string): FetchHtml {
  const send = anonymousClient(server, origin);
  const signer = createSigner(secret);
  return withLinked(async (href, { language, method } = {}) => {
    const signed = await signer.sign(INTERNAL_HEADER, { href, asks: 'anonymous' } satisfies InternalRequest);
    return send(method ?? 'GET', href, { language }, { accept: INTERNAL_ACCEPT, [INTERNAL_HEADER]: signed });
  });
}
