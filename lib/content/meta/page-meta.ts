import type { ResolvedConfig } from '../../config/resolve.js';
import { asText } from '../../document/meta.js';
import { SCHEMA_TYPES, usualSchemaType } from '../../document/schema-type.js';
import type { PageMeta, SchemaType } from '../../document/types.js';
import { isUnder } from '../../http/site.js';
import { asFlag, entryOf, nameOf, type Field, type Fields } from './fields.js';

const DESCRIPTION = ['description', 'summary', 'excerpt', 'abstract'];
const PUBLISHED = [
  'date',
  'pubDate',
  'publishDate',
  'publishedAt',
  'publishedDate',
  'datePublished',
  'published',
  'created',
  'createdAt',
];
const MODIFIED = [
  'lastmod',
  'updated',
  'modified',
  'updatedAt',
  'updatedDate',
  'dateModified',
  'lastModified',
  'lastUpdated',
  'lastModifiedAt',
  'modifiedAt',
];
const IMAGES = ['image', 'images', 'cover', 'coverImage', 'heroImage', 'featuredImage', 'ogImage', 'og:image'];
/** The canonical is sent in a header, so its length is limited. */
const MAX_URL = 1000;

export type Sidebar = Pick<PageMeta, 'order' | 'label'>;
type MetaConfig = Pick<ResolvedConfig, 'publishKeys' | 'schemaTypes' | 'timeZone'>;

export function isDraft(fields: Fields): boolean {
  if (fields.all(['published', 'publish']).some(({ value }) => asFlag(value) === false)) return true;
  if (fields.all(['status']).some(({ value }) => asText(value)?.toLowerCase() === 'draft')) return true;
  return fields.all(['draft', 'isDraft']).some((field) => {
    // An unclear `draft` value is an error, because a wrong guess could publish a draft.
    return asFlag(field.value) ?? fields.report(field, 'is neither true nor false', 'Write true or false.');
  });
}

function titleOf(fields: Fields): string | undefined {
  // Next's own metadata may give it as an object.
  const { absolute, default: usual } = Object(fields.all(['title'])[0]?.value) as Record<string, unknown>;
  return asText(absolute ?? usual) ?? fields.text(['title']);
}

function schemaTypeOf(fields: Fields, path: string, config: MetaConfig): SchemaType | undefined {
  const [field] = fields.all(['schemaType']);
  const named = SCHEMA_TYPES.find((type) => type.toLowerCase() === String(field?.value).toLowerCase());
  if (field && !named) {
    return fields.report(field, 'is not a known type', `Use one of ${SCHEMA_TYPES.join(', ')}.`);
  }
  // Other tools give `type` values of their own, so there only the schema.org spelling counts.
  const loose = fields.all(['schema', '@type', 'type']).map(({ value }) => value);
  return (
    named ??
    SCHEMA_TYPES.find((type) => loose.includes(type)) ??
    config.schemaTypes.findLast(({ prefix }) => isUnder(path, prefix))?.schemaType
  );
}

/** Whether `robots` forbids indexing: written as in the meta tag, as a list, or as Next's `{ index: false }`. */
function forbidsIndex({ value }: Field): boolean {
  if (typeof value !== 'object' || Array.isArray(value)) return /\b(no[ _-]?index|none)\b/i.test(String(value));
  return asFlag(entryOf(value, 'index')) === false || asFlag(entryOf(value, 'noindex')) === true;
}

/** Hugo has `sitemap: { disable: true }`. Other objects there set a priority. */
function leavesSitemap({ value }: Field): boolean {
  return asFlag(value) === false || asFlag(entryOf(value, 'disable', 'exclude')) === true;
}

/** Whether a page asks to stay out of indexes, ours and those of search engines. */
function readVisibility(fields: Fields): Pick<PageMeta, 'unlisted' | 'noindex'> {
  function isSet(field: Field): boolean {
    const flag = asFlag(field.value);
    if (flag === undefined) {
      fields.report(field, 'is neither true nor false, and is taken for true', 'Write true or false.', 'warning');
    }
    return flag ?? true;
  }
  if (fields.withSeo(['noindex']).some(isSet) || fields.withSeo(['robots']).some(forbidsIndex))
    return { unlisted: true, noindex: true };
  const hidden = fields.withSeo(['unlisted', 'hidden', 'sitemapExclude', 'excludeFromSitemap']).some(isSet);
  return hidden || fields.withSeo(['sitemap']).some(leavesSitemap) ? { unlisted: true } : {};
}

/** A page's or a folder's number among its siblings, and its short label. */
export function readSidebar(fields: Fields): Sidebar {
  const numbers = fields.all(['sidebarPosition', 'navOrder', 'order', 'weight', 'position']);
  const [field] = [...fields.under('sidebar', 'order'), ...numbers];
  const order = Number(asText(field?.value)?.normalize('NFKC'));
  if (field && !Number.isFinite(order))
    fields.report(field, 'is not a number, so it does not set the order', 'Write one such as 2 or 2.5.', 'warning');
  const [short] = [...fields.under('sidebar', 'label'), ...fields.all(['sidebarLabel', 'sidebarTitle', 'linkTitle'])];
  const label = asText(short?.value);
  return { ...(Number.isFinite(order) && { order }), ...(label && { label }) };
}

function isWebUrl(url: string): boolean {
  return /^(https?:\/\/|\/)\S*$/i.test(url) && url.length <= MAX_URL && URL.canParse(url, 'https://example.com');
}

function readCanonical(fields: Fields): string | undefined {
  const [field] = [...fields.withSeo(['canonical', 'canonicalUrl']), ...fields.under('alternates', 'canonical')];
  if (!field || asFlag(field.value) !== undefined) return undefined;
  const url = asText(field.value)?.replaceAll(' ', '%20');
  if (url && isWebUrl(url)) return url;
  return fields.report(field, 'is not a URL, so it is not used', 'Start it with https:// or with "/".', 'warning');
}

function readImages(fields: Fields): PageMeta['images'] {
  const field = [...fields.withSeo(IMAGES), ...fields.under('openGraph', 'images')].find(
    ({ value }) => [value].flat().length > 0 && asFlag(value) === undefined,
  );
  const ownAlt = field && asText(fields.all([`${field.key}Alt`, 'imageAlt'])[0]?.value);
  const images = [field?.value ?? []].flat().flatMap((item) => {
    const isObject = typeof item === 'object';
    const url = asText(isObject ? entryOf(item, 'url', 'src', 'path', 'image') : item);
    const alt = (isObject && asText(entryOf(item, 'alt'))) || ownAlt;
    if (url && (isWebUrl(url.replaceAll(' ', '%20')) || /^[^:]+\.\w+$/.test(url))) return { url, ...(alt && { alt }) };
    return fields.report(field!, 'names no image, so it is not used', 'Give a URL or a file.', 'warning') ?? [];
  });
  return images.length > 0 ? images : undefined;
}

function readProfiles(fields: Fields): PageMeta['profiles'] {
  const [field] = fields.all(['authors', 'author']);
  const entries = [field?.value].flat(2).flatMap((item) => {
    const name = typeof item === 'object' && nameOf(item);
    if (!name) return [];
    const given = asText(entryOf(item, 'url', 'link', 'website'));
    const url = given && isWebUrl(given) ? given : undefined;
    if (given && !url) fields.report(field!, 'has a `url` that is not one', 'Start it with https://.', 'warning');
    const organization = /^organi[sz]ation$/i.test(String(entryOf(item, 'type', '@type'))) || undefined;
    return url || organization ? [[name, { url, organization }] as const] : [];
  });
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}

/** Reads a page's metadata from its front matter. Errors are added to `fields.problems`. */
export function readMeta(
  fields: Fields,
  { path, locale }: Pick<PageMeta, 'path' | 'locale'>,
  config: MetaConfig,
  fallbackTitle: () => string,
): PageMeta {
  const published = fields.date(PUBLISHED, locale, config.timeZone);
  const extra = config.publishKeys.flatMap((key) => fields.all([key]).map(({ value }) => [key, value]));
  return {
    path,
    locale,
    title: titleOf(fields) || fallbackTitle(),
    description: fields.text(DESCRIPTION, 'warning') || undefined,
    published,
    modified: fields.date(MODIFIED, locale, config.timeZone),
    timeZone: config.timeZone,
    // A comma may stand within one author's name.
    authors: fields.all(['authors']).length > 0 ? fields.list(['authors'], /[,;]/) : fields.list(['author']),
    tags: fields.list(['tags', 'tag'], /[,;，、]/),
    schemaType: schemaTypeOf(fields, path, config) ?? usualSchemaType(path, published !== undefined),
    extra: JSON.parse(JSON.stringify(Object.fromEntries(extra))),
    ...readVisibility(fields),
    // These URLs are as the author wrote them, and the build makes them absolute. Other tools give the keys other
    // meanings, so a bad value is only a warning and the page does without it.
    slug: fields.text(['slug'], 'warning') || undefined,
    canonical: readCanonical(fields),
    images: readImages(fields),
    profiles: readProfiles(fields),
    ...readSidebar(fields),
  };
}
