import { Fields } from '../../content/meta/fields.js';
import { isDraft, readMeta } from '../../content/meta/page-meta.js';
import { parseBody, type ParsedBody } from '../../content/parse.js';
import type { Located } from '../../content/source/page-path.js';
import { readText, toSource, type Origin, type ReadSource } from '../../content/source/read.js';
import { labelsFor } from '../../document/labels.js';
import { asText, titleOfPath } from '../../document/meta.js';
import type { Entry } from '../../store/catalog.js';
import { hashOf, hashOfValue } from '../../system/hash.js';
import type { Run } from '../run.js';

/** A page whose metadata is known and whose body is not built yet. */
export interface Page extends Entry {
  origin: Origin;
  text: string;
  /** The hash of its source and place. */
  key: string;
  /** Its body, if that had to be parsed for the metadata. Building the page uses it up. */
  parsed?: ParsedBody;
}

/** A source's front matter, and any metadata that it exports. The body is parsed only if it looks as if it did. */
export function readFields(source: ReadSource, { config }: Run): { fields: Fields; parsed?: ParsedBody } {
  const { syntax, body, frontMatter } = source;
  const mayExport = syntax === 'mdx' && /\bexport\s/.test(body) && /\b(meta|metadata|frontmatter)\s*=/i.test(body);
  const parsed = mayExport ? parseBody(source, config.remarkPlugins) : undefined;
  return { fields: new Fields([parsed?.exportedMetadata ?? {}, frontMatter], source), parsed };
}

/** Reads a source as far as its metadata. `undefined` for a draft outside dev. */
export function describePage(origin: Located, locale: string, run: Run): Page | undefined {
  const { file, path, syntax, entry } = origin;
  const { config } = run;
  const text = readText(origin);
  const key = hashOfValue([hashOf(text), entry?.frontMatter, syntax, path, locale]);
  let described = run.previous.metas[file];
  let parsed: ParsedBody | undefined;
  if (described?.key !== key) {
    const source = toSource(origin, text);
    const isHidden = (fields: Fields): boolean => isDraft(fields) && run.mode === 'build';
    // Check for a draft before parsing, so that an unfinished body does not fail the build.
    if (isHidden(new Fields([source.frontMatter], source))) return undefined;
    const read = readFields(source, run);
    if (isHidden(read.fields)) return undefined;
    const meta = readMeta(read.fields, { path, locale }, config, () => {
      read.parsed ??= parseBody(source, config.remarkPlugins);
      return asText(read.parsed.firstHeading) || titleOfPath(path) || labelsFor(locale, config.labels).home;
    });
    described = { key, meta, warnings: read.fields.problems };
    parsed = read.parsed;
  }
  run.next.metas[file] = described;
  run.problems.push(...described.warnings);
  return { origin, text, key, meta: described.meta, parsed };
}
