import { CORS_HEADERS } from './cors.js';
import type { HeaderMap } from './headers.js';
import { splitOutsideQuotes } from './list.js';

const NEGOTIATED = ['accept', 'accept-language', 'accept-encoding'];

/** A response that varies on one of these cannot be shared usefully, so it is made private instead. */
const UNSHAREABLE = ['*', 'user-agent'];

function unique(items: string[], keyOf: (item: string) => string): string[] {
  const keys = items.map(keyOf);
  return items.filter((_item, index) => keys.indexOf(keys[index]!) === index);
}

function namesIn(vary: string): string[] {
  return splitOutsideQuotes(vary, ',');
}

/** Every name of both lists, once. */
export function joinVary(first: string, second: string): string {
  return unique(namesIn(first + ',' + second), (name) => name.toLowerCase()).join(', ');
}

function joinLinks(ours: string, theirs: string): string {
  const kept = splitOutsideQuotes(theirs, ',', true).filter((link) => !/;\s*rel\s*=\s*"?canonical\b/i.test(link));
  return [ours].concat(unique(kept, (link) => link).filter((link) => !ours.includes(link))).join(', ');
}

export function isShareable(cacheControl: string): boolean {
  return !/\b(private|no-store)\b/i.test(cacheControl);
}

/** Makes a `Cache-Control` value private, with the same lifetime. */
export function privately(cacheControl: string): string {
  if (!isShareable(cacheControl)) return cacheControl;
  const kept = splitOutsideQuotes(cacheControl, ',').filter((directive) => !/^(public|s-maxage)\b/i.test(directive));
  return ['private'].concat(kept).join(', ');
}

/**
 * Removes the CORS headers from a response that a guard or the app's own headers have made private. Changes `headers`,
 * and returns it.
 */
export function withoutPrivateCors(headers: HeaderMap): HeaderMap {
  if (!headers['access-control-allow-origin'] || isShareable(headers['cache-control'] ?? '')) return headers;
  for (const name in CORS_HEADERS) delete headers[name];
  return headers;
}

/** The headers of a 412 or 416. `Vary` does not name what caused it, so no cache may give it to the next request. */
export function forFailure(headers: HeaderMap): HeaderMap {
  const kept = Object.entries(headers).filter(([name]) => !/^(content-|etag$|last-modified$|x-markdown-)/.test(name));
  const cacheControl = headers['cache-control'] ?? '';
  return { ...Object.fromEntries(kept), 'cache-control': isShareable(cacheControl) ? 'no-cache' : 'private, no-store' };
}

/** The `Cache-Control` that other code set wins, unless ours is stricter. */
function chooseCacheControl(ours: string | undefined, theirs: string | undefined): string | undefined {
  if (!ours || !theirs) return ours ?? theirs;
  if (/\bno-store\b/i.test(ours) && !/\bno-store\b/i.test(theirs)) return ours;
  return isShareable(ours) ? theirs : privately(theirs);
}

/** Our headers for a negotiated response, with the `Vary`, `Link` and `Cache-Control` of other code worked in. */
export function mergeHeaders(ours: HeaderMap, theirs: Partial<HeaderMap>): HeaderMap {
  const merged = Object.assign({}, ours);
  const theirNames = namesIn(theirs.vary ?? '');
  const unshareable = theirNames.some((name) => UNSHAREABLE.includes(name.toLowerCase()));
  // Ours already names exactly the Accept headers that this URL depends on, so theirs are dropped.
  const kept = theirNames.filter((name) => !UNSHAREABLE.concat(NEGOTIATED).includes(name.toLowerCase()));
  if (kept.length > 0) merged.vary = joinVary(ours.vary ?? '', kept.join());
  if (theirs.link) merged.link = ours.link ? joinLinks(ours.link, theirs.link) : theirs.link;
  const cacheControl = chooseCacheControl(ours['cache-control'], theirs['cache-control']);
  if (cacheControl) merged['cache-control'] = unshareable ? privately(cacheControl) : cacheControl;
  return withoutPrivateCors(merged);
}
