import { asText } from '../../document/meta.js';
import { problemAt, type Problem, type Severity } from '../../input/problems.js';
import { readDate } from './dates.js';

const YES = ['true', 'yes', 'y', 'on', '1'];
const NO = ['false', 'no', 'n', 'off', '0'];

/** `pubDate`, `pub_date` and `PUB-DATE` are one key. */
function foldKey(key: string): string {
  return key.toLowerCase().replace(/[\s_-]/g, '');
}

export function asFlag(value: unknown): boolean | undefined {
  const word = String(value).trim().toLowerCase();
  return YES.includes(word) ? true : NO.includes(word) ? false : undefined;
}

function isBlank(value: unknown): boolean {
  return value === undefined || value === null || (typeof value === 'string' && value.trim() === '');
}

/** The value of a key within an object, however its name is spelt. */
export function entryOf(value: unknown, ...names: string[]): unknown {
  const entries = new Map(Object.entries(Object(value)).map(([key, each]) => [foldKey(key), each]));
  return names.map((name) => entries.get(foldKey(name))).find((each) => each !== undefined && each !== null);
}

/** A person or a tag may be an object. */
export function nameOf(item: unknown): string | undefined {
  if (typeof item !== 'object' || item === null) return asText(item);
  return asText(entryOf(item, 'name', 'label', 'title'));
}

/** The line of a key in the text of a front matter, or else 1. */
export function lineIn(head: string, key: string): number {
  const lines = head.split('\n').map((line) => /^(\s*)["']?([^"':=]+)/.exec(line));
  const top = lines.findIndex((match) => match?.[1] === '' && match[2]!.trim() === key);
  return Math.max(0, top >= 0 ? top : lines.findIndex((match) => match?.[2]!.trim() === key)) + 1;
}

export interface Field {
  key: string;
  value: unknown;
}

/** Typed access to a page's front matter. Each reader takes a key's names, best first. */
export class Fields {
  readonly problems: Problem[] = [];
  private readonly fields = new Map<string, Field>();

  /** Later layers win. `head` is the front matter's text. */
  constructor(
    layers: Record<string, unknown>[],
    private readonly source: { file: string; head: string },
  ) {
    for (const [key, value] of layers.flatMap((layer) => Object.entries(layer))) {
      if (!isBlank(value)) this.fields.set(foldKey(key), { key, value });
    }
  }

  all(names: string[]): Field[] {
    return names.flatMap((name) => this.fields.get(foldKey(name)) ?? []);
  }

  /** The fields of these names, at the top or under `seo`. */
  withSeo(names: string[]): Field[] {
    const nested = this.all(['seo']).map(({ key, value }) => ({ key, value: entryOf(value, ...names) }));
    return [...this.all(names), ...nested.filter(({ value }) => value !== undefined)];
  }

  /** A key nested under `parent`, where Next's `Metadata` object has some of them. */
  under(parent: string, name: string): Field[] {
    const nested = this.all([parent]).map(({ key, value }) => ({ key, value: entryOf(value, name) }));
    return nested.filter(({ value }) => value || value === 0);
  }

  report({ key }: Field, fault: string, fix: string, severity: Severity = 'error'): undefined {
    const line = lineIn(this.source.head, key);
    this.problems.push(problemAt({ file: this.source.file, line }, `\`${key}\` ${fault}.`, fix, severity));
    return undefined;
  }

  text(names: string[], severity?: Severity): string | undefined {
    const [field] = this.all(names);
    if (!field) return undefined;
    const line = this.source.head.split('\n')[lineIn(this.source.head, field.key) - 1] ?? '';
    if (line.startsWith(field.key) && /^[^:=]+:\s+[^\s"'#][^#]*\s#\S/.test(line))
      this.report(field, 'ends at " #", where YAML starts a comment', 'Put the value in quotes.', 'warning');
    return asText(field.value) ?? this.report(field, 'is not text', 'Put the value in quotes.', severity);
  }

  list(names: string[], separator?: RegExp): string[] {
    const [field] = this.all(names);
    if (!field) return [];
    const { value } = field;
    const items = typeof value === 'string' && separator ? value.split(separator) : [value].flat(2);
    const texts = items.filter((item) => !isBlank(item)).map(nameOf);
    if (texts.includes(undefined)) {
      this.report(field, 'has an entry with no name, which is left out', 'Give it a `name`, or write text.', 'warning');
    }
    return [...new Set(texts.filter((text): text is string => Boolean(text)))];
  }

  date(names: string[], locale: string, timeZone?: string): string | undefined {
    // `published` may be a flag instead.
    const field = this.all(names).find(({ value }) => asFlag(value) === undefined);
    if (!field) return undefined;
    const reading = readDate(field.value, locale, timeZone);
    if ('iso' in reading) return reading.iso;
    const fault = reading.fault === 'ambiguous' ? 'is ambiguous: it can be read as more than one day' : 'is not a date';
    const fix = 'Write it as year-month-day, such as 2024-12-05.';
    return this.report(field, `(${asText(field.value)?.slice(0, 60) ?? 'not text'}) ${fault}`, fix);
  }
}
