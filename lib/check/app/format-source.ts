import type { StoredFormat } from '../../http/formats.js';
import type { Passages } from '../../shown/index.js';
import type { Store } from '../../store/read.js';
import type { FormatSource } from '../layout/index.js';
import { parseJson, type Fields } from '../read/json.js';
import { splitFrontMatter } from '../read/markdown.js';
import { embeddedJsonLd } from '../read/page.js';
import { includesEqual } from './jsonld.js';
import type { Entry } from './pages.js';
import type { Subject } from './subject.js';

/** URLs are left out of the comparison, since the server rewrites a source's links to pages that the app has moved. */
function withoutUrls(text: string): string {
  return splitFrontMatter(text).body.replace(/https?:\/\/\S*/g, '');
}

/**
 * Finds out whether the formats of a page in the app's own layout come from a source or from its HTML. Returns
 * `undefined` for a source's page that is made with our components: there the article must be the source's text and no more.
 */
export function findFormatSource(
  store: Pick<Store, 'index' | 'passages' | 'text'>,
  { record }: Entry,
  { page, served }: Subject,
): FormatSource | undefined {
  const { settings } = store.index;
  const selectors = settings.selectors ?? {};
  if (!record) return { selectors };
  const stored = (format: StoredFormat): string => store.text(record.bodies[format].hash) ?? '';
  const isStored = (format: StoredFormat): boolean =>
    served[format] !== undefined && withoutUrls(served[format].text) === withoutUrls(stored(format));
  const passages = store.passages(record.passages) as Passages;
  if (!isStored('markdown') && !isStored('text')) return { selectors, passages };
  const jsonLd = parseJson(stored('jsonld'));
  if (includesEqual(embeddedJsonLd(page), jsonLd)) return undefined;
  return { selectors, source: { ...record.meta, passages, jsonLd, json: parseJson(stored('json')) as Fields } };
}
