import { forwardedHeaders, isRoutingHeader, setForwardedHeaders } from '../../routing/quirks.js';

/** What the app's middleware added while letting a request through: response headers, cookies, request headers. */
export function carriedHeaders(passes: Response[], original: Headers): Headers {
  const carried = new Headers();
  const cookies = new Map<string, string>();
  let forwarded: Headers | undefined;
  for (const { headers } of passes) {
    headers.forEach((value, name) => {
      if (name !== 'set-cookie' && !isRoutingHeader(name)) carried.set(name, value);
    });
    for (const cookie of headers.getSetCookie()) cookies.set(cookie.split('=', 1)[0]!, cookie);
    forwarded = forwardedHeaders(headers) ?? forwarded;
  }
  for (const cookie of cookies.values()) carried.append('set-cookie', cookie);
  if (forwarded) {
    // The app's middleware may have been shown the chosen language in its place.
    const language = original.get('accept-language');
    if (language !== null) forwarded.set('accept-language', language);
    setForwardedHeaders(carried, forwarded);
  }
  return carried;
}
