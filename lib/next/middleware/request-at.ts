import { NextRequest } from 'next/server.js';
import { setAll } from '../../http/headers.js';
import type { Site } from '../../http/site.js';
import { NOT_A_NAVIGATION } from '../../next-internals/quirks.js';

/** The request as if it had gone to `url`, with `changes` to its headers. `locales` are those of Next's `i18n`. */
export function requestAt(
  site: Site,
  locales: string[],
  request: NextRequest,
  url: URL,
  changes: Record<string, string> = {},
): NextRequest {
  const headers = new Headers(request.headers);
  if (changes.accept && !headers.has('sec-fetch-dest')) setAll(headers, NOT_A_NAVIGATION);
  setAll(headers, changes);
  // With `i18n` in next.config, the app expects the locale in `nextUrl.locale`, and not in the pathname.
  const { defaultLocale } = request.nextUrl;
  const all = [...locales, ...Object.values(site.locales)];
  const i18n = defaultLocale ? { defaultLocale, locales: [defaultLocale, ...all] } : undefined;
  const nextConfig = { basePath: site.basePath, trailingSlash: site.trailingSlash, i18n };
  return new NextRequest(url, { method: request.method, headers, nextConfig });
}

/** The request's URL with another path. */
export function urlAt(request: NextRequest, pathname: string): URL {
  return Object.assign(new URL(request.url), { pathname });
}
