import type { ResolvedConfig } from '../../config/resolve.js';
import { asText } from '../../document/meta.js';
import { SCHEMA_TYPES, schemaTypeNamed, usualSchemaType } from '../../document/schema-type.js';
import type { PageMeta, SchemaType } from '../../document/types.js';
import { isUnder } from '../../http/site.js';
import { asFlag, type Fields } from './fields.js';
import { readSidebar } from './sidebar.js';
import { readUrls } from './urls.js';
import { readVisibility } from './visibility.js';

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

export type MetaConfig = Pick<ResolvedConfig, 'publishKeys' | 'schemaTypes' | 'timeZone'>;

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
  if (field && !schemaTypeNamed(field.value)) {
    return fields.report(field, 'is not a known type', `Use one of ${SCHEMA_TYPES.join(', ')}.`);
  }
  // Other tools give `type` values of their own, so there only the schema.org spelling counts.
  const loose = fields.all(['schema', '@type', 'type']).map(({ value }) => value);
  return (
    schemaTypeNamed(field?.value) ??
    SCHEMA_TYPES.find((type) => loose.includes(type)) ??
    config.schemaTypes.findLast(({ prefix }) => isUnder(path, prefix))?.schemaType
  );
}

function publishedKeys(fields: Fields, keys: string[]): Record<string, unknown> {
  const entries = keys.flatMap((key) => fields.all([key]).map(({ value }) => [key, value]));
  return JSON.parse(JSON.stringify(Object.fromEntries(entries)));
}

/** Reads a page's metadata from its front matter. Errors are added to `fields.problems`. */
export function readMeta(
  fields: Fields,
  { path, locale }: Pick<PageMeta, 'path' | 'locale'>,
  config: MetaConfig,
  fallbackTitle: () => string,
): PageMeta {
  const published = fields.date(PUBLISHED, locale, config.timeZone);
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
    extra: publishedKeys(fields, config.publishKeys),
    ...readVisibility(fields),
    ...readUrls(fields),
    ...readSidebar(fields),
  };
}
