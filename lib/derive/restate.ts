import { isDeepStrictEqual } from 'node:util';
import type { Root } from 'hast';
import { withJsonLd } from '../formats/json.js';
import type { Head } from '../html/index.js';
import { textOf as plainTextOf } from '../html/tree.js';
import type { StoredFormat } from '../http/formats.js';
import type { Site } from '../http/site.js';
import { resolveTarget } from '../http/target.js';
import { canonicalOrigin, canonicalUrl, pageHref, publicUrl, suffixHref, UNKNOWN_ORIGIN } from '../http/urls.js';
import { keyOf, type Moves } from '../store/prerender-record.js';
import type { Store } from '../store/read.js';
import type { PageRecord } from '../store/types.js';
import { variantBodyOf, textOf, type VariantBody, type Variants } from './variants.js';

/** A URL's path. It may hold paired parentheses, as in `(group)`, which markdown and JSON escape with backslashes. */
const PATH = /^\/(?:[^\s()"'<>#?\\\]]|\\*\([^\s()"<>/\\]*\\*\))*/;

/** Where a root-relative URL starts, in markdown, JSON and plain text. */
const URL_START = new RegExp(`(?<=\\(<?|"|canonical: |${UNKNOWN_ORIGIN})(?=/)`);

/** Rewrites each link to a source that the app renders at another path, so that it points to that path. */
export function readdress(text: string, site: Site, moved: Moves, origin: string = site.origin): string {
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
  if (format === 'json') return JSON.stringify({ ...JSON.parse(text), canonical: to });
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

/** Breadcrumbs name other pages, which may be private, so they stay in the JSON-LD only if the HTML shows them. */
function withShownBreadcrumbs(jsonLd: string, tree: Root): string {
  const object = JSON.parse(jsonLd);
  const page: { breadcrumb?: { itemListElement?: { name?: string }[] } } = object.mainEntityOfPage ?? object;
  // The first crumb is the "Home" label and the last is this page's own title, so neither needs checking.
  const between = page.breadcrumb?.itemListElement?.slice(1, -1) ?? [];
  const shown = between.length > 0 ? plainTextOf(tree) : '';
  if (between.every(({ name = '' }) => shown.includes(name))) return jsonLd;
  delete page.breadcrumb;
  return `${JSON.stringify(object)}\n`;
}

/** A source's stored bodies, updated with the URL, the canonical and the JSON-LD that the app gives its page. */
export function restated(store: Store, record: PageRecord, tree: Root, head: Head, moved?: Moves): Variants {
  const { site } = store.index;
  const { meta, bodies } = record;
  const to = moved?.[keyOf(meta)];
  const address = to ? canonicalOrigin(site) + pageHref(site, to) : canonicalUrl(site, meta.path, meta.locale);
  const stated = meta.canonical ?? address;
  const canonical = head.canonical !== new URL(stated).href && head.canonical;

  async function rewrite(written: string, format: StoredFormat): Promise<string> {
    if (format === 'jsonld' && head.jsonLd && !holds(head.jsonLd, written)) return `${head.jsonLd.trim()}\n`;
    const addressed = moved ? readdress(written, site, moved) : written;
    const text = canonical ? withCanonical(addressed, format, publicUrl(stated), publicUrl(canonical)) : addressed;
    if (format === 'json') return withJsonLd(JSON.parse(text), await textOf(store, await body('jsonld')));
    return format === 'jsonld' && !head.jsonLd ? withShownBreadcrumbs(text, tree) : text;
  }
  async function body(format: StoredFormat): Promise<VariantBody> {
    const mayDiffer = format === 'jsonld' || (format === 'json' && (await body('jsonld')) !== bodies.jsonld);
    if (!moved && !canonical && !mayDiffer) return bodies[format];
    const written = await textOf(store, bodies[format]);
    const text = await rewrite(written, format);
    return text === written ? bodies[format] : variantBodyOf(text, format);
  }
  const changed = { ...(to && { path: to }), ...(canonical && { canonical }) };
  return { meta: to || canonical ? { ...meta, ...changed } : meta, whole: true, body };
}
