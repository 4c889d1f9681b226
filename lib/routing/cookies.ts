/** The lines of a `Set-Cookie` header that were joined with commas. A comma in a date is followed by no `name=`. */
export function splitSetCookie(joined: string): string[] {
  return joined.split(/,\s*(?=[^\s;,=]+=)/).filter(Boolean);
}

export function cookieName(line: string): string {
  return line.split('=', 1)[0]!.trim();
}

/** The value that a `Set-Cookie` line gives its cookie, as it was written. `undefined` if it deletes the cookie. */
function cookieValue(line: string): string | undefined {
  const maxAge = /;\s*max-age=(-?\d+)/i.exec(line)?.[1];
  const expires = /;\s*expires=([^;]+)/i.exec(line)?.[1];
  // RFC 6265 §5.3: Max-Age wins over Expires.
  const isDeleted = maxAge === undefined ? Date.parse(expires ?? '') <= Date.now() : Number(maxAge) <= 0;
  return isDeleted ? undefined : line.slice(line.indexOf('=') + 1).split(';', 1)[0]!;
}

/** The `Cookie` header that a browser would send after it got these `Set-Cookie` lines. */
export function applySetCookie(cookie: string, lines: readonly string[]): string {
  const pairs = cookie.split(/;\s*/).filter(Boolean);
  const set = new Map(lines.map((line) => [cookieName(line), cookieValue(line)]));
  const added = [...set].flatMap(([name, value]) => (value === undefined ? [] : `${name}=${value}`));
  return [...pairs.filter((pair) => !set.has(cookieName(pair))), ...added].join('; ');
}
