import { isRecord, listOf, type Fields } from '../read/json.js';
import { isA, isType, rangeOf } from './vocabulary.js';

const ISO_DATE = /^\d{4}-\d\d-\d\d(T\d\d:\d\d(:\d\d(\.\d+)?)?(Z|[+-]\d\d:\d\d)?)?$/;

export function isDate(value: unknown): boolean {
  if (typeof value !== 'string' || !ISO_DATE.test(value) || Number.isNaN(Date.parse(value))) return false;
  // Date.parse rolls 30 February over into March.
  return new Date(value.slice(0, 10)).toISOString().startsWith(value.slice(0, 10));
}

/** JSON-LD resolves a root-relative URL against the document's own. */
export function isUrl(value: string): boolean {
  return URL.canParse(value) || /^\/\S*$/.test(value);
}

function fitsLiteral(value: unknown, type: string): boolean {
  if (type === 'Date' || type === 'DateTime') return isDate(value);
  if (type === 'Integer') return Number.isInteger(value);
  if (type === 'Number') return typeof value === 'number';
  if (type === 'Boolean') return typeof value === 'boolean';
  if (typeof value !== 'string' || value.trim() === '') return false;
  // A URL may stand for any thing (IdReference).
  return ['URL', 'IdReference'].includes(type) ? isUrl(value) : ['Text', 'Duration', 'Time'].includes(type);
}

function validateValue(value: unknown, range: string[], where: string): string[] {
  const expected = range.filter((type) => type !== 'IdReference').join(' or ');
  const wrong = [`${where} must be ${expected}, not ${JSON.stringify(isRecord(value) ? value['@type'] : value)}`];
  if (!isRecord(value)) return range.some((type) => fitsLiteral(value, type)) ? [] : wrong;
  if (Object.keys(value).join() === '@id') return range.includes('IdReference') ? [] : wrong;
  const type = String(value['@type']);
  const fits = !isType(type) || range.some((allowed) => isA(type, allowed));
  return fits ? validateNode(value, `${where}.`) : wrong;
}

function validateNode(node: Fields, prefix: string): string[] {
  const type = node['@type'];
  if (typeof type !== 'string' || !isType(type))
    return [`${prefix}@type is ${JSON.stringify(type)}, which is no schema.org type`];
  return Object.entries(node).flatMap(([property, values]) => {
    if (property.startsWith('@')) return [];
    const range = rangeOf(type, property);
    if (!range) return `${prefix}${property} is not a property of ${type}`;
    return listOf(values).flatMap((value) => validateValue(value, range, prefix + property));
  });
}

/** What makes `data` an invalid description of a page of schema.org type `type`. */
export function validateJsonLd(data: Fields, type: string): string[] {
  const problems = validateNode(data, '');
  if (!/^https?:\/\/schema\.org\/?$/.test(String(data['@context'])))
    problems.push('@context is not https://schema.org');
  if (data['@type'] !== type)
    problems.push(`@type is ${JSON.stringify(data['@type'])}, but the page has the type ${type}`);
  const title = type === 'WebPage' ? 'name' : 'headline';
  if (data[title] === undefined) problems.push(`${title} is missing`);
  return problems;
}
