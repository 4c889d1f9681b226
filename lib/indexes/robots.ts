import { UNKNOWN_ORIGIN } from '../http/urls.js';
import { PLAIN_TEXT, urlOf, type IndexContext, type IndexFile } from './context.js';
import { SITEMAP_PATH } from './sitemap.js';

/** Generates robots.txt. It has no `Disallow` for private paths, because that would publish them. */
export function robots({ site, config, isTaken }: IndexContext): IndexFile {
  const lines = [
    'User-agent: *',
    ...(config.contentSignal ? [`Content-Signal: ${config.contentSignal}`] : []),
    'Allow: /',
  ];
  if (site.origin !== UNKNOWN_ORIGIN && (config.indexes.sitemap || isTaken(SITEMAP_PATH)))
    lines.push('', `Sitemap: ${urlOf(site, SITEMAP_PATH)}`);
  return { path: '/robots.txt', contentType: PLAIN_TEXT, text: lines.join('\n') + '\n' };
}
