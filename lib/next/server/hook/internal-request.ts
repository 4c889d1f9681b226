import { createHmac } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { incomingAt, type AppRouter } from '../../../routing/app-router.js';
import { INTERNAL_HEADER, type InternalRequest } from '../../../routing/plan.js';
import { ifMadeFor, readSigned, textOfSigned } from '../../../routing/signer.js';

/**
 * What the library asks for, if it sent this request. A header that it did not sign for this URL is removed. The hook
 * must know before Next reads the request, so it cannot wait for Web Crypto.
 */
export function internalRequestOf(
  router: AppRouter,
  secret: string,
  { url = '', headers }: IncomingMessage,
): InternalRequest | undefined {
  const signed = headers[INTERNAL_HEADER]?.toString();
  if (signed === undefined) return undefined;
  const signature = createHmac('sha256', secret).update(textOfSigned(signed)).digest('base64');
  const internal = ifMadeFor(router, incomingAt(url), readSigned<InternalRequest>(INTERNAL_HEADER, signed, signature));
  if (!internal) delete headers[INTERNAL_HEADER];
  return internal;
}
