import type { IncomingMessage, RequestListener, Server, ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { isNextsServer } from './quirks.js';

/** The name of the one listener that `next start` and the standalone server have. */
export const NEXTS_LISTENER = 'requestListener';

/**
 * Puts `first` before Next's own `request` listener, which it is given as `next`. Returns false, and
 * does nothing, for any other server: a custom one may have guards of its own.
 */
export function takeOver(
  server: Server,
  first: (request: IncomingMessage, response: ServerResponse, next: () => void) => void,
): boolean {
  const [listener, ...others] = server.listeners('request') as RequestListener[];
  const localPort = (server.address() as AddressInfo | null)?.port;
  const isNexts = listener?.name === NEXTS_LISTENER && isNextsServer({ localPort });
  if (!isNexts || others.length > 0) return false;
  server.off('request', listener);
  server.on('request', (request, response) => first(request, response, () => listener.call(server, request, response)));
  return true;
}
