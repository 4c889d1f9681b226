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
  async function openUrlOf({ page: { path, locale }, status = 200 }: PageResult): Promise<string | []> {
    if (!locale || settingsFor(site.rules, path).guardedByLanguage || status < 300 || status >= 429) return [];
    const href = routeHref(site, path, locale);
    // Markdown is requested because it also reveals a refusal that a page makes after its HTML has started with 200.
    const answer = await send('HEAD', href, { format: 'markdown', language: locale }).catch(() => undefined);
    return answer?.status === 200 ? href : [];
  }
  return (await pMap(pages, openUrlOf, { concurrency: 6 })).flat();
}
