import { parseJson } from '../../document/json.js';
import { attributesOf, plainRun, sourceOf, tagsIn } from './tags.js';

export interface Interruption {
  status: number;
  location?: string;
}

const SUSPECT = /NEXT_(?:REDIRECT|HTTP_ERROR_FALLBACK|NOT_FOUND)|http-equiv\s*=\s*["']?refresh|data-dgst="\d|\$RX\("/i;
const CLIENT_RENDER = /(?:^|;)\$RX\("[^"]*",("(?:[^"\\]|\\.)*")/g;
const REFRESH = /^\s*(\d+)[\d.]*\s*[;,\s]\s*(?:url\s*=\s*)?(.*)$/is;
const PLAIN = plainRun('noscript|meta|template');
const SIZED_TAGS = 'TAOobUSsLlGgMmV';
const PUSH = 'self.__next_f.push(';
/** Next renders these with every page, in case they are needed. What they throw has not happened. */
const SPARE_PROPS = new Set(['notFound', 'forbidden', 'unauthorized']);

/** The bytes that a script adds to the flight data. */
function flightChunk(script: string): Buffer | undefined {
  if (!script.startsWith(PUSH)) return undefined;
  const call = parseJson(script.slice(PUSH.length, script.lastIndexOf(')')));
  if (!Array.isArray(call) || typeof call[1] !== 'string') return undefined;
  return call[0] === 1 ? Buffer.from(call[1]) : call[0] === 3 ? Buffer.from(call[1], 'base64') : undefined;
}

/**
 * React's flight data, which Next inlines for hydration, is rows of `<hex id>:<tag><JSON>\n`, or of
 * `<hex id>:<tag><hex length>,<bytes>` for long text and binary data.
 */
function rowsOf(data: Buffer): Map<string, string> {
  const rows = new Map<string, string>();
  for (let at = 0, colon; (colon = data.indexOf(':', at)) >= 0;) {
    const isSized = SIZED_TAGS.includes(String.fromCharCode(data[colon + 1] ?? 0));
    const end = data.indexOf(isSized ? ',' : '\n', colon);
    if (end < 0) break;
    if (!isSized) rows.set(data.toString('latin1', at, colon), data.toString('utf8', colon + 1, end));
    at = end + 1 + (isSized ? Math.abs(Number.parseInt(data.toString('latin1', colon + 2, end), 16)) || 0 : 0);
  }
  return rows;
}

/** The ids of the rows that only spare props lead to. */
function spareRows(rows: Map<string, string>): Set<string> {
  const [used, spare] = [new Set(['0']), new Set<string>()];
  const pending: [unknown, Set<string>][] = [[parseJson(rows.get('0') ?? ''), used]];
  for (const [value, reached] of pending) {
    const id = typeof value === 'string' ? /^\$[L@]?([\da-f]+)$/.exec(value)?.[1] : undefined;
    if (id !== undefined && !reached.has(id)) pending.push([parseJson(rows.get(id) ?? ''), reached.add(id)]);
    if (typeof value !== 'object' || value === null) continue;
    for (const [key, child] of Object.entries(value)) pending.push([child, SPARE_PROPS.has(key) ? spare : reached]);
  }
  return new Set([...spare].filter((id) => !used.has(id)));
}

function digestOf(row: string): unknown {
  if (row.startsWith('E{')) return Object(parseJson(row.slice(1))).digest;
  // Next 15 catches what generateMetadata throws, and sends it as a value.
  const outlet = row.startsWith('{"metadata":') ? Object(parseJson(row)) : {};
  return 'error' in outlet ? outlet.digest : undefined;
}

/** The digests of the errors that the page's server components threw. */
function thrownDigests(chunks: Buffer[]): string[] {
  const rows = rowsOf(Buffer.concat(chunks));
  const thrown = [...rows].filter(([, row]) => digestOf(row));
  const spare = thrown.length > 0 ? spareRows(rows) : undefined;
  return thrown.filter(([id]) => !spare!.has(id)).map(([, row]) => String(digestOf(row)));
}

function fromDigest(digest: string): Interruption | undefined {
  const redirect = /^NEXT_REDIRECT;(?:replace|push);(.*);(30[378]);$/s.exec(digest);
  if (redirect) return { status: Number(redirect[2]), location: redirect[1]! };
  const status = digest === 'NEXT_NOT_FOUND' ? '404' : /^NEXT_HTTP_ERROR_FALLBACK;(40[134])$/.exec(digest)?.[1];
  return status ? { status: Number(status) } : undefined;
}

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
  const digests: string[] = [];
  let inertUntil = 0;
  for (const tag of tagsIn(html, PLAIN)) {
    if (tag.start < inertUntil) continue;
    const refresh = tag.name === 'meta' && /refresh/i.test(sourceOf(html, tag)) && fromMeta(attributesOf(html, tag));
    if (refresh) return refresh;
    // A refresh for browsers with no scripts is not the page's answer.
    if (tag.name === 'noscript') inertUntil = html.indexOf('</noscript', tag.end) >>> 0;
    if (tag.name === 'template') digests.push(attributesOf(html, tag)['data-dgst'] ?? '');
    if (tag.name !== 'script') continue;
    const chunk = flightChunk(tag.text);
    if (chunk) chunks.push(chunk);
    else if (tag.text.startsWith('$R'))
      for (const [, digest] of tag.text.matchAll(CLIENT_RENDER)) digests.push(String(parseJson(digest!)));
  }
  const refusal = digests.map(fromDigest).find(Boolean) ?? thrownDigests(chunks).map(fromDigest).find(Boolean);
  // Next gives an error a number for its digest. Its own signals, such as that of `ssr: false`, have names.
  return refusal ?? (digests.some((digest) => /^\d/.test(digest)) ? { status: 500 } : undefined);
}
