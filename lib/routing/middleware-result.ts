import { startsWithToken, type RouteInfo } from './plan.js';

/** On our own request for a page's HTML: a signed `MiddlewareResult`, which stands in for the app's middleware. */
export const RESULT_HEADER = 'x-negotiate-middleware';

/** What the app's middleware decided for the reader's request. */
export interface MiddlewareResult {
  /** The one page for which it holds, as `nextUrl` gives it: its locale, if any, and its pathname. */
  page: string;
  /** Where the request goes instead: a root-relative URL, or that of another server. */
  rewrite?: string;
  /** This is absent if the app rewrote a source's URL to another page. */
  routeInfo?: RouteInfo;
}

/** The request for the HTML follows at once. This allows for a cold start, and for two machines' clocks. */
const LIFETIME_MS = 60_000;

const HMAC = { name: 'HMAC', hash: 'SHA-256' };

export interface ResultSigner {
  sign(result: MiddlewareResult): Promise<string>;
  /** `undefined` unless this build signed `header` for `page`, a short while ago. */
  verify(header: string, page: string): Promise<MiddlewareResult | undefined>;
}

/** The key itself is never sent, so whoever sees one header cannot write another. */
export function createResultSigner(secret: string): ResultSigner {
  const encoder = new TextEncoder();
  let key: ReturnType<typeof crypto.subtle.importKey> | undefined;
  const signatureOf = async (text: string): Promise<string> => {
    key ??= crypto.subtle.importKey('raw', encoder.encode(secret), HMAC, false, ['sign']);
    return btoa(
      String.fromCharCode(...new Uint8Array(await crypto.subtle.sign(HMAC, await key, encoder.encode(text)))),
    );
  };
  return {
    async sign(result) {
      const text = encodeURIComponent(JSON.stringify({ ...result, expires: Date.now() + LIFETIME_MS }));
      return `${await signatureOf(text)} ${text}`;
    },
    async verify(header, page) {
      const [signature = '', text = ''] = header.split(' ');
      if (!startsWithToken(signature, await signatureOf(text))) return undefined;
      const { expires, ...result } = JSON.parse(decodeURIComponent(text)) as MiddlewareResult & { expires: number };
      return expires > Date.now() && result.page === page ? result : undefined;
    },
  };
}
