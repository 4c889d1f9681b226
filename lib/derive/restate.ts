import { isDeepStrictEqual } from 'node:util';
import { withJsonLd } from '../formats/json.js';
import type { Head } from '../html/index.js';
import type { StoredFormat } from '../http/formats.js';
import type { Site } from '../http/site.js';
import { resolveTarget } from '../http/target.js';
import { canonicalOrigin, canonicalUrl, pageHref, publicUrl, suffixHref, UNKNOWN_ORIGIN } from '../http/urls.js';
import { keyOf, type PrerenderRecord } from '../store/prerender-record.js';
import type { Store } from '../store/read.js';
import type { PageRecord } from '../store/types.js';
import { lazily, variantBodyOf, textOf, type Variants } from './variants.js';

/**
 * Matches a URL's path. It may hold paired parentheses, as in `(group)`, which markdown and JSON escape with
 * backslashes.
 */
const PATH = /^\/(?:[^\s()"'<>#?\\\]]|\\*\([^\s()"<>/\\]*\\*\))*/;

/** Where a root-relative URL starts, in markdown, JSON and plain text. */
const URL_START = new RegExp(`(?<=\\(<?|"|canonical: |${UNKNOWN_ORIGIN})(?=/)`);

/** Rewrites each link to a source that the app renders at another path, so that it points to that path. */
export function readdress(
  text: string,
  site: Site,
  moved: PrerenderRecord['moved'],
  origin: string = site.origin,
): string {
  const [first, ...rest] = text.split(origin === UNKNOWN_ORIGIN ? URL_START : origin);
  const pieces = rest.map((piece) =>
    piece.replace(PATH, (href) => {
      const { kind, path, locale = site.defaultLocale, suffix } = resolveTarget(site, href.replaceAll('\\', ''));
      const to = kind === 'page' && moved[keyOf({ path, locale })];
      return !to ? href : suffix ? suffixHref(site, to, suffix) : pageHref(site, to);
    }),
  );
  const addressed = [first, ...pieces].join(publicUrl(origin));
  return origin === canonicalOrigin(site) ? addressed : readdress(addressed, site, moved, canonicalOrigin(site));
}

function withCanonical(text: string, format: StoredFormat, from: string, to: string): string {
  if (format === 'markdown') return text.replace(/^canonical: .*$/m, () => `canonical: ${to}`);
  if (format !== 'jsonld') return text;
  return text
    .replaceAll(`"${from}"`, () => JSON.stringify(to))
    .replaceAll(`"${from}#article"`, () => JSON.stringify(`${to}#article`));
}

/** Whether the page's JSON-LD includes our object. It may include others too, such as its layout's. */
function holds(embedded: string, ours: string): boolean {
  const own: unknown = JSON.parse(ours);
  return [JSON.parse(embedded) as unknown].flat().some((each) => isDeepStrictEqual(each, own));
}

/** A source's stored bodies, updated with the URL, the canonical and the JSON-LD that the app gives its page. */
export function restated(
  store: Store,
  record: PageRecord,
  head: Pick<Head, 'canonical' | 'jsonLd'>,
  moved: PrerenderRecord['moved'] | undefined,
): Variants {
  const { site } = store.index;
  const to = moved?.[keyOf(record.meta)];
  const address = to
    ? canonicalOrigin(site) + pageHref(site, to)
    : canonicalUrl(site, record.meta.path, record.meta.locale);
  const stated = record.meta.canonical ?? address;
  const canonical = head.canonical && head.canonical !== new URL(stated).href ? head.canonical : undefined;

  const body: Variants['body'] = lazily(async (format) => {
    const stored = record.bodies[format];
    const jsonLd = format === 'jsonld' ? head.jsonLd : undefined;
    if (!moved && !canonical && !jsonLd && !(format === 'json' && head.jsonLd)) return stored;
    const written = await textOf(store, stored);
    if (jsonLd && !holds(jsonLd, written)) return variantBodyOf(`${jsonLd.trim()}\n`, format);
    const addressed = moved ? readdress(written, site, moved) : written;
    const text =
      format === 'json'
        ? withJsonLd(
            { ...JSON.parse(addressed), ...(canonical && { canonical: publicUrl(canonical) }) },
            await textOf(store, await body('jsonld')),
          )
        : canonical
          ? withCanonical(addressed, format, publicUrl(stated), publicUrl(canonical))
          : addressed;
    return text === written ? stored : variantBodyOf(text, format);
  });
  const meta =
    to || canonical ? { ...record.meta, ...(to && { path: to }), ...(canonical && { canonical }) } : record.meta;
  return { meta, whole: true, body };
}
