import { formatOf } from '../../http/formats.js';
import type { HeaderMap } from '../../http/headers.js';
import { withCanonical } from '../../routing/own-page.js';
import type { Subject } from '../../routing/plan.js';
import { withHeadMetadata } from '../../routing/planning.js';
import { onVercel } from '../../routing/quirks.js';
import { findInList, STATIC_DIR } from '../../routing/static-pages.js';
import type { App } from './app.js';

/**
 * If the subject is in a static file: its URL, and the headers that the route handler would have sent with it.
 * `planned` are the plan's headers, merged with the app's.
 */
export function staticFileOf(
  { site, staticPages }: App,
  subject: Subject,
  planned: HeaderMap,
): [href: string, headers: HeaderMap] | undefined {
  if (!('format' in subject) || subject.skipsRecord || subject.format === 'html') return undefined;
  const { path, format } = subject;
  const isSource = subject.kind === 'variant';
  const page =
    (isSource || subject.route === path) && findInList(staticPages, isSource ? `${subject.locale} ${path}` : path);
  if (!page) return undefined;
  const headers = isSource ? { ...planned } : withHeadMetadata(planned, site, subject, { canonical: null, ...page });
  if (isSource && page.canonical) headers.link = withCanonical(headers.link!, page.canonical);
  if (page.robots) headers['x-robots-tag'] = page.robots;
  if (format === 'markdown') headers['x-markdown-tokens'] = String(page.tokens);
  // Next's own ETag is the file's size and time, which two translations can share. Vercel's is a hash.
  if (!onVercel()) headers.etag = `W/"${page.id}-${format}"`;
  const { contentType, suffix } = formatOf(format);
  headers['content-type'] = contentType;
  headers['x-content-type-options'] = 'nosniff';
  return [`${site.basePath}/_next/${STATIC_DIR}/${page.id}${suffix}`, headers];
}
