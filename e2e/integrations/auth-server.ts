import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import http from 'node:http';
import type { AddressInfo } from 'node:net';

export const USER = 'ada';

const encode = (value: object) => Buffer.from(JSON.stringify(value)).toString('base64url');

/** A JWT of `claims`. `sign` gives the signature of its first two parts. */
export function jwtOf(header: object, claims: object, sign: (text: string) => string): string {
  const text = `${encode({ typ: 'JWT', ...header })}.${encode(claims)}`;
  return `${text}.${sign(text)}`;
}

/**
 * Stands on loopback for every vendor's API. It has the two endpoints of Supabase Auth that a session needs, and takes
 * each refresh token once. Auth.js rotates its tokens here too, and Sentry sends its events here.
 */
export async function startAuthServer() {
  const [accessTokens, refreshTokens] = [new Set<string>(), new Set<string>()];
  const seen = { reusedTokens: 0, sentryEnvelopes: 0 };

  function newSession(lifetime = 3600) {
    const exp = Math.floor(Date.now() / 1000) + lifetime;
    const [access, refresh] = [jwtOf({ alg: 'HS256' }, { sub: USER, exp }, () => encode([randomUUID()])), randomUUID()];
    if (lifetime > 0) accessTokens.add(access);
    refreshTokens.add(refresh);
    const user = { id: USER };
    return { access_token: access, refresh_token: refresh, expires_in: lifetime, expires_at: exp, user };
  }

  function answer({ url = '', headers }: http.IncomingMessage, body: string): [number, object] {
    if (url.includes('/envelope/')) return [200, { id: ++seen.sentryEnvelopes }];
    if (url.startsWith('/auth/v1/user'))
      return accessTokens.has(headers.authorization!.slice('Bearer '.length)) ? [200, { id: USER }] : [401, {}];
    if (!url.startsWith('/auth/v1/token')) return [404, {}];
    if (refreshTokens.delete(JSON.parse(body).refresh_token)) return [200, newSession()];
    seen.reusedTokens++;
    return [400, { error_code: 'refresh_token_already_used' }];
  }

  const server = http.createServer(async (request, response) => {
    const [status, json] = answer(request, Buffer.concat(await request.toArray().catch(() => [])).toString());
    response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify(json));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  return { url, seen, newSession, stop: () => server.close().closeAllConnections() };
}

export type AuthServer = Awaited<ReturnType<typeof startAuthServer>>;
