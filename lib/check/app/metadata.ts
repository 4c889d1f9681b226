import { FORMATS } from '../../http/formats.js';
import { canonicalOrigin, publicUrl } from '../../http/urls.js';
import { isRecord, listOf, type Fields } from '../read/json.js';
import { canonicalsIn, LINK_TAG } from '../read/links.js';
import type { Expectation } from './expected.js';
import { asDrift, error, REBUILD, type Finding } from './report.js';
import type { Subject } from './subject.js';

/** The JSON-LD's names for the keys of the JSON. */
const PROPERTIES = { published: 'datePublished', modified: 'dateModified', authors: 'author', tags: 'keywords' };
const KEYS = ['title', 'description', 'language', ...Object.keys(PROPERTIES)];

function show(value: unknown): string {
  const names = listOf(value).map((item) => (isRecord(item) ? item.name : item));
  return names.join(', ') || '(none)';
}

function* disagreement(format: string, key: string, stated: unknown, source: string, due: unknown): Generator<Finding> {
  // The JSON-LD may give a day its time and zone.
  if (show(stated) === show(due) || (source === 'JSON-LD' && show(due).startsWith(`${stated}T`))) return;
  const message = `${key} is ${show(stated)}, but in the ${source} ${show(due)}`;
  yield { ...error('drift', format, message, REBUILD), aspect: 'metadata' };
}

/**
 * Each value that a format states must be on the page or in its head, or in the app's own layout in its source. The
 * front matter must agree with the JSON, and that with JSON-LD that the library made.
 */
export function* checkMetadata(subject: Subject, { usesOurComponents, source }: Expectation): Generator<Finding> {
  const { page, shows, markdown, json, jsonLd } = subject;
  const head: Fields = { ...page.head };
  const trusted = usesOurComponents ? {} : (source?.json ?? head);
  const isKnown = (key: string, value: unknown): boolean =>
    key === 'language'
      ? shows.language(value)
      : listOf(trusted[key]).includes(value) || shows.inHead(String(value)) || shows.onPage(String(value));
  for (const [format, fields] of Object.entries({ markdown: markdown && (markdown.fields ?? {}), json })) {
    if (!fields) continue;
    for (const key of KEYS) {
      const unknown = listOf(fields[key]).filter((value) => !isKnown(key, value));
      if (unknown.length === 0 && (fields[key] || !['title', 'language'].includes(key))) continue;
      const message = `the ${key} differs`;
      yield asDrift(format, { aspect: 'metadata', message, html: show(head[key]), other: show(unknown) }, REBUILD);
    }
  }
  if (!json) return;
  if (isRecord(jsonLd) && (usesOurComponents || page.jsonLd.length === 0))
    for (const [key, name] of Object.entries(PROPERTIES))
      yield* disagreement('json', key, json[key], 'JSON-LD', jsonLd[name]);
  const front = markdown?.fields;
  for (const key of KEYS)
    if (front && (key in front || !['authors', 'tags'].includes(key)))
      yield* disagreement('markdown', key, front[key], 'JSON', json[key]);
}

/** On a page in the app's own layout, the page's `<link>` decides if it has one. */
export function* checkCanonical(subject: Subject, { usesOurComponents }: Expectation): Generator<Finding> {
  const { page, served, record, site, url } = subject;
  const declared = record?.meta.canonical ?? canonicalOrigin(site) + new URL(url).pathname;
  const canonical = (!usesOurComponents && page.head.canonical) || declared;
  // Next writes the home page's canonical with no slash after the origin.
  const spellings = [new URL(canonical).href, publicUrl(new URL(canonical).href)];
  const isRight = (named: string): boolean => spellings.includes(URL.canParse(named) ? new URL(named).href : named);
  const fix = usesOurComponents
    ? 'Return pageMetadata(page) from generateMetadata, set no other canonical, and build with the right siteUrl.'
    : 'Build with the right siteUrl, and purge any cache in front.';
  for (const { id } of FORMATS) {
    const places = served[id] ? canonicalsIn(id, served[id], !usesOurComponents && page.jsonLd.length > 0) : [];
    if (id === 'html' && usesOurComponents) places.push([LINK_TAG, page.linked('canonical')]);
    for (const [place, urls] of places)
      if (urls.length !== 1 || !isRight(urls[0]!))
        yield error('canonical', id, `${place} names ${urls.join(' and ') || 'no canonical'}; it is ${canonical}`, fix);
  }
}
