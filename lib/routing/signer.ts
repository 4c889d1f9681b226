import { startsWithToken } from './plan.js';

/** The request that carries a signed value follows at once. This allows for a cold start, and for two machines' clocks. */
const LIFETIME_MS = 60_000;

const HMAC = { name: 'HMAC', hash: 'SHA-256' };

export interface Signer<Value> {
  sign(value: Value): Promise<string>;
  /** `undefined` unless this build signed `signed` for the same header, a short while ago. */
  verify(signed: string): Promise<Value | undefined>;
}

/** Signs the values of one header. The key itself is never sent, so whoever sees one value cannot write another. */
export function createSigner<Value>(secret: string, header: string): Signer<Value> {
  const encoder = new TextEncoder();
  let key: ReturnType<typeof crypto.subtle.importKey> | undefined;
  const signatureOf = async (text: string): Promise<string> => {
    key ??= crypto.subtle.importKey('raw', encoder.encode(secret), HMAC, false, ['sign']);
    const signature = await crypto.subtle.sign(HMAC, await key, encoder.encode(`${header} ${text}`));
    return btoa(String.fromCharCode(...new Uint8Array(signature)));
  };
  return {
    async sign(value) {
      const text = encodeURIComponent(JSON.stringify({ value, expires: Date.now() + LIFETIME_MS }));
      return `${await signatureOf(text)} ${text}`;
    },
    async verify(signed) {
      const [signature = '', text = ''] = signed.split(' ');
      if (!startsWithToken(signature, await signatureOf(text))) return undefined;
      const { value, expires } = JSON.parse(decodeURIComponent(text)) as { value: Value; expires: number };
      return expires > Date.now() ? value : undefined;
    },
  };
}
