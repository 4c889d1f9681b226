import type { AppRouter, Incoming } from './app-router.js';
import type { InternalRequest } from './plan.js';

/** The request that carries a signed value follows at once. This allows for a cold start, and for two machines' clocks. */
const LIFETIME_MS = 60_000;

const HMAC = { name: 'HMAC', hash: 'SHA-256' };

/** The text that is signed. It names the header, so that a value is good in no other. */
export function textToSign(header: string, value: object): string {
  const escape = (char: string): string => '\\u' + char.charCodeAt(0).toString(16).padStart(4, '0');
  return JSON.stringify({ header, value, expires: Date.now() + LIFETIME_MS }).replace(/[^ -~]/g, escape);
}

/** The value in `signed`, if that starts with `signature`, was made for `header`, and has not expired. */
export function readSigned<Value>(header: string, signed: string, signature: string): Value | undefined {
  // Compare in constant time.
  let difference = 0;
  for (let at = 0; at < signature.length; at++) difference |= signature.charCodeAt(at) ^ signed.charCodeAt(at);
  if (difference !== 0) return undefined;
  const read = JSON.parse(textOfSigned(signed)) as { header: string; value: Value; expires: number };
  return read.header === header && read.expires > Date.now() ? read.value : undefined;
}

export function textOfSigned(signed: string): string {
  return signed.slice(signed.indexOf(' ') + 1);
}

export interface Signer {
  sign(header: string, value: object): Promise<string>;
  verify<Value>(header: string, signed: string | null): Promise<Value | undefined>;
}

/** Signs with Web Crypto, which Edge has too. The key is never sent, so whoever sees one value cannot write another. */
export function createSigner(secret: string): Signer {
  const encoder = new TextEncoder();
  let key: ReturnType<typeof crypto.subtle.importKey> | undefined;
  const signatureOf = async (text: string): Promise<string> => {
    key ??= crypto.subtle.importKey('raw', encoder.encode(secret), HMAC, false, ['sign']);
    return btoa(
      String.fromCharCode(...new Uint8Array(await crypto.subtle.sign(HMAC, await key, encoder.encode(text)))),
    );
  };
  return {
    async sign(header, value) {
      const text = textToSign(header, value);
      return `${await signatureOf(text)} ${text}`;
    },
    verify: async (header, signed) =>
      signed ? readSigned(header, signed, await signatureOf(textOfSigned(signed))) : undefined,
  };
}

/** A URL as it reads after Next has normalised it for middleware. */
function keyOf(router: AppRouter, request: Incoming): string {
  const { pathname, searchParams } = new URL(`http://n${router.routerPathname(request)}${request.search}`);
  searchParams.delete('_rsc');
  searchParams.sort();
  return `${pathname.replace(/\/$/, '')}?${searchParams}`;
}

/** `internal`, if it was signed for this very URL. */
export function ifMadeFor(
  router: AppRouter,
  request: Incoming,
  internal: InternalRequest | undefined,
): InternalRequest | undefined {
  const { pathname, search } = new URL(`http://n${internal?.href ?? ''}`);
  return internal && keyOf(router, { ...request, pathname, search }) === keyOf(router, request) ? internal : undefined;
}
