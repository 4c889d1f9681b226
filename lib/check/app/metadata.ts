import { isRecord, listOf, type Fields } from '../read/json.js';
import { asDrift, error, REBUILD, type Finding } from './finding.js';
import type { Subject } from './subject.js';

/** The JSON-LD's names for the keys of the JSON. */
const PROPERTIES = { published: 'datePublished', modified: 'dateModified', authors: 'author', tags: 'keywords' };
const KEYS = ['title', 'description', 'language', ...Object.keys(PROPERTIES)];

function show(value: unknown): string {
  return (
    listOf(value)
      .map((item) => (isRecord(item) ? item.name : item))
      .join(', ') || '(none)'
  );
}

/** Each value that a format states must be on the page, in its head, or among the `trusted` fields. */
export function checkMetadata({ page, shows }: Subject, format: string, fields: Fields, trusted: Fields): Finding[] {
  const isKnown = (key: string, value: unknown): boolean =>
    key === 'language'
      ? shows.language(value)
      : listOf(trusted[key]).includes(value) || shows.inHead(String(value)) || shows.onPage(String(value));
  return KEYS.flatMap((key) => {
    const unknown = listOf(fields[key]).filter((value) => !isKnown(key, value));
    if (unknown.length === 0 && (fields[key] || !['title', 'language'].includes(key))) return [];
    const html = show(page.head[key as keyof typeof page.head]);
    return asDrift(format, { aspect: 'metadata', message: `the ${key} differs`, html, other: show(unknown) }, REBUILD);
  });
}

/** The front matter must agree with the JSON, and that with JSON-LD that the library made. */
export function checkAgreement({ markdown, json }: Subject, jsonLd: unknown): Finding[] {
  const compare = (format: string, key: string, stated: unknown, source: string, expected: unknown): Finding[] => {
    // The JSON-LD may give a day its time and zone.
    if (show(stated) === show(expected) || (source === 'JSON-LD' && show(expected).startsWith(`${stated}T`))) return [];
    const message = `${key} is ${show(stated)}, but in the ${source} ${show(expected)}`;
    return [{ ...error('drift', format, message, REBUILD), aspect: 'metadata' }];
  };
  const front = markdown?.fields;
  if (!json) return [];
  const shared = front ? KEYS.filter((key) => key in front || !['authors', 'tags'].includes(key)) : [];
  return [
    ...(isRecord(jsonLd)
      ? Object.entries(PROPERTIES).flatMap(([key, name]) => compare('json', key, json[key], 'JSON-LD', jsonLd[name]))
      : []),
    ...shared.flatMap((key) => compare('markdown', key, front![key], 'JSON', json[key])),
  ];
}
