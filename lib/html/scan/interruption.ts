import { parseJson } from '../../document/json.js';
import { flightChunk, thrownDigests } from './flight.js';
import { attributesOf, rawTextOf, sourceOf, tagsIn } from './tags.js';

export interface Interruption {
  status: number;
  location?: string;
}

const SUSPECT = /NEXT_(?:REDIRECT|HTTP_ERROR_FALLBACK|NOT_FOUND)|http-equiv\s*=\s*["']?refresh|data-dgst="\d|\$RX\("/i;
const CLIENT_RENDER = /(?:^|;)\$RX\("[^"]*",("(?:[^"\\]|\\.)*")/g;
const REFRESH = /^\s*(\d+)[\d.]*\s*[;,\s]\s*(?:url\s*=\s*)?(.*)$/is;

function fromDigest(digest: string | undefined = ''): Interruption | undefined {
  const redirect = /^NEXT_REDIRECT;(?:replace|push);(.*);(30[378]);$/s.exec(digest);
  if (redirect) return { status: Number(redirect[2]), location: redirect[1]! };
  const status = digest === 'NEXT_NOT_FOUND' ? '404' : /^NEXT_HTTP_ERROR_FALLBACK;(40[134])$/.exec(digest)?.[1];
  return status ? { status: Number(status) } : undefined;
}

/** Next gives an error a number for its digest. Its own signals, such as that of `ssr: false`, have names. */
const ERROR_DIGEST = /^\d/;

function fromMeta({ id, content = '', ...rest }: Record<string, string | undefined>): Interruption | undefined {
  const [, delay, target = ''] = (rest['http-equiv']?.toLowerCase() === 'refresh' && REFRESH.exec(content)) || [];
  const location = target.trim().replace(/^(["'])(.*)\1$/s, '$2');
  if (!location) return undefined;
  // Next waits a second where the redirect is temporary.
  if (id === '__next-page-redirect') return { status: Number(delay) === 0 ? 308 : 307, location };
  return Number(delay) === 0 ? { status: 307, location } : undefined;
}

/**
 * The redirect, refusal or failed Suspense boundary in a page whose 200 had already gone. The location is as the app wrote it, but for Next's
 * own meta tag, which wins and has the base path.
 */
export function interruptionOf(html: string): Interruption | undefined {
  if (!SUSPECT.test(html)) return undefined;
  const chunks: Buffer[] = [];
  const digests: (string | undefined)[] = [];
  let inertUntil = 0;
  for (const tag of tagsIn(html)) {
    if (tag.start < inertUntil) continue;
    // A refresh for browsers with no scripts is not the page's answer.
    if (tag.name === 'noscript') inertUntil = html.indexOf('</noscript', tag.end) >>> 0;
    else if (tag.name === 'meta' && /refresh/i.test(sourceOf(html, tag))) {
      const refresh = fromMeta(attributesOf(html, tag));
      if (refresh) return refresh;
    } else if (tag.name === 'template') digests.push(attributesOf(html, tag)['data-dgst']);
    else if (tag.name === 'script') {
      const script = rawTextOf(html, tag);
      const chunk = flightChunk(script);
      if (chunk) chunks.push(chunk);
      else if (script.startsWith('$R'))
        for (const [, digest] of script.matchAll(CLIENT_RENDER)) digests.push(parseJson(digest!) as string | undefined);
    }
  }
  const refusal = digests.map(fromDigest).find(Boolean) ?? thrownDigests(chunks).map(fromDigest).find(Boolean);
  return refusal ?? (digests.some((digest) => ERROR_DIGEST.test(digest ?? '')) ? { status: 500 } : undefined);
}
