import type { Page, Route } from '@playwright/test';
import type { Server } from '../app/server.js';

const MAX_REDIRECTS = 5;

/** Redirects are followed here, because Playwright does not pass a redirected request to a route handler. */
async function forward(route: Route, server: Server, siteOrigin: string): Promise<void> {
  const headers = { ...route.request().headers(), ...server.headers };
  let url = new URL(route.request().url());
  for (let hops = 0; hops <= MAX_REDIRECTS && [server.origin, siteOrigin].includes(url.origin); hops++) {
    const response = await route.fetch({ url: server.origin + url.pathname + url.search, headers, maxRedirects: 0 });
    const { location } = response.headers();
    if (!location || response.status() < 300 || response.status() >= 400) return route.fulfill({ response });
    url = new URL(location, url);
  }
  return route.abort();
}

/**
 * Handles all requests of one page load. It sends only GET requests, and only to `server`, which also
 * answers for the site's public origin. Inline scripts always run, since they put streamed content in its place.
 */
export async function routeRequests(page: Page, server: Server, site: URL, loadsScripts: boolean): Promise<void> {
  let hasNavigated = false;

  function handle(route: Route): Promise<void> {
    const request = route.request();
    if (request.isNavigationRequest()) {
      // A 204 leaves the browser where it is. This also keeps frames and pop-ups empty.
      if (hasNavigated) return route.fulfill({ status: 204 });
      hasNavigated = true;
    }
    const type = request.resourceType();
    const isNeedless = type === 'media' || type === 'eventsource' || 'next-router-prefetch' in request.headers();
    const isRefused = request.method() !== 'GET' || (type === 'script' && !loadsScripts);
    return isNeedless || isRefused ? route.abort() : forward(route, server, site.origin);
  }

  // A request may still be under way when its page closes, and then it cannot even be aborted.
  await page.context().route('**/*', (route) => handle(route).catch(() => route.abort().catch(() => undefined)));
}
