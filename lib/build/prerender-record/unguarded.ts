import pMap from 'p-map';
import { settingsFor } from '../../http/site.js';
import { routeHref } from '../../http/urls.js';
import type { StoreIndex } from '../../store/types.js';
import { anonymousClient } from '../app/anonymous-client.js';
import type { PageResult } from './record-page.js';

/**
 * The URLs at which anyone gets a source's page, though the app's middleware refuses them under another of its URLs.
 * The middleware sees only the URL that a reader names, so a guard on `/x` alone leaves `/de/x` open.
 */
export async function findUnguarded({ site }: StoreIndex, server: string, pages: PageResult[]): Promise<string[]> {
  if (!site.localePrefixes) return [];
  const send = anonymousClient(server, site.origin);
  const refused = pages.filter(
    ({ page, status = 200 }) =>
      page.locale && !settingsFor(site.rules, page.path).guardedByLanguage && status >= 300 && status < 429,
  );
  const open = await pMap(
    refused,
    async ({ page }) => {
      const href = routeHref(site, page.path, page.locale!);
      // Markdown is requested because it also reveals a refusal that a page makes after its HTML has started with 200.
      const answer = await send('HEAD', href, { format: 'markdown', language: page.locale }).catch(() => undefined);
      return answer?.status === 200 ? href : [];
    },
    { concurrency: 6 },
  );
  return open.flat();
}
