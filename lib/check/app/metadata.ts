import { isDate } from '../jsonld/validate.js';
import { isRecord, listOf, stringsIn, type Fields } from '../read/json.js';
import { embeddedJsonLd } from '../read/page.js';
import { lettersOf, wordsOf } from '../read/words.js';
import type { Reading } from '../read/reading.js';
import { error, REBUILD, type Finding } from './finding.js';
import type { Subject } from './subject.js';

const FIX = 'Take what the page shows from getPage(), and its metadata from pageMetadata().';

/** The keys that front matter and JSON both have. */
const SHARED = ['title', 'description', 'language', 'published', 'modified'];

function show(value: unknown): string {
  return value === undefined || value === null ? '(none)' : String(value);
}

function differs(format: string, key: string, html: unknown, other: unknown, fix: string = FIX): Finding {
  return {
    ...error('drift', format, `the ${key} differs`, fix),
    aspect: 'metadata',
    html: show(html),
    other: show(other),
  };
}

function sameWords(a: unknown, b: unknown): boolean {
  return wordsOf(show(a)).join('') === wordsOf(show(b)).join('');
}

/** Compares the title, description and language that a format states with the page's. */
export function checkMetadata({ page, shown }: Subject, html: Reading, format: string, fields: Fields): Finding[] {
  const title = html.headings.find((heading) => heading.depth === 1)?.text;
  const { description, language } = fields;
  const described = description ? sameWords(description, page.description) || shown.text(String(description)) : true;
  return [
    !sameWords(title, fields.title) && differs(format, 'title', title, fields.title),
    !described && differs(format, 'description', page.description, description),
    !shown.language(show(language)) && differs(format, 'language', page.lang, language),
  ].filter((finding) => finding !== false);
}

/** Whether the page's head or its own JSON-LD says so. */
export function isStated(subject: Subject, value: string): boolean {
  const { page, canonical } = subject;
  const said = [page.title ?? decodeURI(canonical), ...page.metas, ...stringsIn(embeddedJsonLd(page))];
  if (isDate(value))
    return said.some(
      (each) => each.startsWith(value) || (/^\d{4}-/.test(each) && Date.parse(each) === Date.parse(value)),
    );
  return said.some((each) => lettersOf(each).includes(lettersOf(value)));
}

export function isLanguage({ page }: Subject, tag: unknown): boolean {
  const primary = (each: unknown): string => String(each).toLowerCase().split(/[-_]/)[0]!;
  return !page.lang || primary(page.lang) === primary(tag);
}

/** The same for a page in the app's own layout, where a value may be anywhere on the page or in the `source`'s front matter. */
export function checkLayoutMetadata(subject: Subject, format: string, fields: Fields, source?: Fields): Finding[] {
  const { page, shown } = subject;
  const unknown = ['title', 'description', 'published', 'modified', 'authors', 'tags'].flatMap((key) => {
    const isKnown = (value: unknown): boolean =>
      listOf(source?.[key]).includes(value) ||
      isStated(subject, String(value)) ||
      (isDate(String(value)) ? shown.date : shown.text)(String(value));
    const html = key === 'title' || key === 'description' ? page[key] : undefined;
    return listOf(fields[key]).flatMap((value) => (isKnown(value) ? [] : differs(format, key, html, value, REBUILD)));
  });
  if (!fields.title) unknown.push(differs(format, 'title', page.title, undefined, REBUILD));
  if (!isLanguage(subject, fields.language))
    unknown.push(differs(format, 'language', page.lang, fields.language, REBUILD));
  return unknown;
}

function namesOf(value: unknown): string | undefined {
  return (
    listOf(value)
      .map((item) => (isRecord(item) ? item.name : item))
      .join(', ') || undefined
  );
}

/** Dates, authors and tags must be the JSON-LD's, which is held against the page. */
export function checkAgreement(
  front: Fields | undefined,
  json: Fields | undefined,
  jsonLd: Fields | undefined,
): Finding[] {
  const findings: Finding[] = [];
  const compare = (format: string, key: string, stated: unknown, source: string, expected: unknown): void => {
    if (namesOf(stated) === namesOf(expected)) return;
    const message = `${key} is ${show(namesOf(stated))}, but in the ${source} ${show(namesOf(expected))}`;
    findings.push({
      ...error('drift', format, message, REBUILD),
      aspect: 'metadata',
    });
  };
  if (json && jsonLd) {
    const properties = { published: 'datePublished', modified: 'dateModified', authors: 'author', tags: 'keywords' };
    for (const [key, property] of Object.entries(properties)) {
      // The JSON-LD may give a day its time and zone.
      const isSameDay = property.startsWith('date') && String(jsonLd[property]).startsWith(`${json[key]}T`);
      if (!isSameDay) compare('json', key, json[key], 'JSON-LD', jsonLd[property]);
    }
  }
  if (front && json) {
    const keys = [...SHARED, ...['authors', 'tags'].filter((key) => key in front)];
    for (const key of keys) compare('markdown', key, front[key], 'JSON', json[key]);
  }
  return findings;
}
