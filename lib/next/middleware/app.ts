import { NextRequest, type NextFetchEvent } from 'next/server.js';
import { setAll, type HeaderMap } from '../../http/headers.js';
import { NOT_A_NAVIGATION } from '../../next-internals/quirks.js';
import { AppRouter, type Incoming } from '../../routing/app-router.js';
import { entriesOf } from '../../routing/scope.js';
import type { Manifest, Matcher } from '../../store/types.js';

type AppResult = Response | null | undefined | void;

export interface MiddlewareOptions {
  /** The app's own middleware. Whichever format is requested, it receives a request for the page's HTML. */
  // Written as a method so that wrappers with a narrower request type, such as Auth.js's, fit.
  middleware?(request: NextRequest, event: NextFetchEvent): AppResult | Promise<AppResult>;
  /** The `config.matcher` that `middleware` had. Default: it runs whenever Next runs this file. */
  matcher?: Matcher;
  /** Required with `middleware`. It runs once, for the reader's URL, so a guard on `/x` must also test for `/de/x`. */
  runOnce?: true;
}

export function incomingOf({ method, url, headers, nextUrl }: NextRequest): Incoming {
  const [, pathname = '', search = ''] = /^[^/]*\/\/[^/]*([^?#]*)([^#]*)/.exec(url)!;
  return { method, pathname, search, header: (name) => headers.get(name), locale: nextUrl.locale };
}

/** The app's routing, and its own middleware. */
export class App extends AppRouter {
  /** Whether the build compiled the matcher that was passed. If not, the app's middleware is never skipped. */
  private readonly knowsMatcher: boolean;

  constructor(
    manifest: Manifest,
    readonly options: MiddlewareOptions,
  ) {
    super(manifest);
    const compiled = manifest.routes.appMatcher?.map(({ regexp: _regexp, ...entry }) => JSON.stringify(entry));
    const passed = options.matcher && entriesOf(options.matcher).map((entry) => JSON.stringify(entry));
    this.knowsMatcher = Boolean(passed && passed.every((entry) => compiled?.includes(entry)));
  }

  /** The request as if it had gone to `pathname`, with `changes` to its headers. */
  at(request: NextRequest, pathname: string, changes: HeaderMap = {}): NextRequest {
    const headers = new Headers(request.headers);
    setAll(headers, changes.accept && !headers.has('sec-fetch-dest') ? { ...NOT_A_NAVIGATION, ...changes } : changes);
    // With `i18n` in next.config, the app expects the locale in `nextUrl.locale`, and not in the pathname.
    const { defaultLocale } = request.nextUrl;
    const { basePath, trailingSlash, locales } = this.site;
    const i18n = defaultLocale
      ? { defaultLocale, locales: [defaultLocale, ...this.routes.locales, ...Object.values(locales)] }
      : undefined;
    const url = Object.assign(new URL(request.url), { pathname });
    return new NextRequest(url, { method: request.method, headers, nextConfig: { basePath, trailingSlash, i18n } });
  }

  /** Whether the matcher of the app's middleware takes the request. With `anyone`, its conditions are ignored. */
  runsFor(request: Incoming, anyone: boolean = false): boolean {
    return this.options.middleware !== undefined && (!this.knowsMatcher || this.matches('app', request, anyone));
  }

  /**
   * Whether the app's middleware runs for a request for which Next has run this file. It does, unless another entry of
   * the file's matcher explains that and its own entries do not. `arrived` has the headers that Next matched.
   */
  runsForSent(request: Incoming, arrived: Incoming = request): boolean {
    return this.runsFor(request) || (this.options.middleware !== undefined && !this.matches('others', arrived));
  }

  override hasMiddlewareAt(request: Incoming): boolean {
    return this.routes.wrapped || this.runsFor(request, true);
  }
}
