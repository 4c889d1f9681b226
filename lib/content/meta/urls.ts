import { asText } from '../../document/meta.js';
import type { PageMeta } from '../../document/types.js';
import { entryOf, asFlag, nameOf, type Field, type Fields } from './fields.js';
import { withSeo } from './visibility.js';

// Reads the front matter keys that hold URLs. Other tools give these keys other meanings, so a bad value is only a
// warning and the page does without it.

const IMAGES = ['image', 'images', 'cover', 'coverImage', 'heroImage', 'featuredImage', 'ogImage', 'og:image'];
/** The canonical is sent in a header, so its length is limited. */
const MAX_URL = 1000;

function isWebUrl(url: string): boolean {
  return /^(https?:\/\/|\/)\S*$/i.test(url) && url.length <= MAX_URL && URL.canParse(url, 'https://example.com');
}

/** Finds a key nested under `parent`, where Next's `Metadata` object has some of them. */
export function under(fields: Fields, parent: string, name: string): Field[] {
  const nested = fields.all([parent]).map(({ key, value }) => ({ key, value: entryOf(value, name) }));
  return nested.filter(({ value }) => value || value === 0);
}

function readCanonical(fields: Fields): string | undefined {
  const [field] = [...withSeo(fields, ['canonical', 'canonicalUrl']), ...under(fields, 'alternates', 'canonical')];
  if (!field || asFlag(field.value) !== undefined) return undefined;
  const url = asText(field.value)?.replaceAll(' ', '%20');
  if (url && isWebUrl(url)) return url;
  return fields.report(field, 'is not a URL, so it is not used', 'Start it with https:// or with "/".', 'warning');
}

function readImages(fields: Fields): PageMeta['images'] {
  const field = [...withSeo(fields, IMAGES), ...under(fields, 'openGraph', 'images')].find(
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

/** The URLs are as the author wrote them. The build makes them absolute. */
export function readUrls(fields: Fields): Pick<PageMeta, 'slug' | 'canonical' | 'images' | 'profiles'> {
  const found = {
    slug: fields.text(['slug'], 'warning'),
    canonical: readCanonical(fields),
    images: readImages(fields),
    profiles: readProfiles(fields),
  };
  return Object.fromEntries(Object.entries(found).filter(([, value]) => value));
}
