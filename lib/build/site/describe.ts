import { Fields, lineIn } from '../../content/meta/fields.js';
import { isDraft, readMeta } from '../../content/meta/page-meta.js';
import { parseBody, type ParsedBody } from '../../content/parse.js';
import type { Located } from '../../content/source/page-path.js';
import { readText, toSource, type Origin } from '../../content/source/read.js';
import type { SourceText } from '../../content/types.js';
import { labelsFor } from '../../document/labels.js';
import { asText, titleOfPath } from '../../document/meta.js';
import { attempt } from '../../input/fail.js';
import type { Entry } from '../../store/catalog.js';
import { hashOf, hashOfValue } from '../../system/hash.js';
import { orLeaveOut } from '../leave-out.js';
import type { Run } from '../run.js';

/** A page whose metadata is known and whose body is not built yet. */
export interface Page extends Entry {
  origin: Origin;
  /** The hash of its source and place. */
  key: string;
  /** The hash of the source's text alone. */
  textHash: string;
  /** Parses the body. Call it once: it hands over the tree if reading the metadata has already parsed it. */
  parse(): ParsedBody;
}

/** Whether the body may export metadata. A false positive only means that it is parsed earlier. */
export function mayExportMetadata({ syntax, body }: SourceText): boolean {
  return syntax === 'mdx' && /\bexport\s/.test(body) && /\b(meta|metadata|frontmatter)\s*=/i.test(body);
}

function describe(origin: Located, locale: string, run: Run): Page | undefined {
  const { file, path, syntax, entry } = origin;
  const { remarkPlugins } = run.config;
  const text = readText(origin);
  const textHash = hashOf(text);
  const key = hashOfValue([textHash, entry?.frontMatter, syntax, path, locale]);
  const cached = run.previous.metas[file];
  if (cached?.key === key) {
    run.next.metas[file] = cached;
    run.problems.push(...cached.warnings);
    return { origin, key, textHash, meta: cached.meta, parse: () => parseBody(toSource(origin, text), remarkPlugins) };
  }

  const source = toSource(origin, text);
  let parsed: ParsedBody | undefined;
  const parseEarly = (): ParsedBody => (parsed ??= parseBody(source, remarkPlugins));
  const isHidden = (fields: Fields): boolean => isDraft(fields) && run.mode === 'build';
  // Check for a draft before parsing, so that an unfinished body does not fail the build.
  if (isHidden(new Fields([source.frontMatter], source))) return undefined;
  const exported = mayExportMetadata(source) ? parseEarly().exportedMetadata : {};
  const fields = new Fields([exported, source.frontMatter], source);
  if (isHidden(fields)) return undefined;

  const fallbackTitle = (): string =>
    asText(parseEarly().firstHeading) || titleOfPath(path) || labelsFor(locale, run.config.labels).home;
  const meta = readMeta(fields, { path, locale }, run.config, fallbackTitle);
  run.problems.push(...fields.problems);
  run.next.metas[file] = { key, meta, warnings: fields.problems };
  const parse = (): ParsedBody => {
    const tree = parseEarly();
    parsed = undefined;
    return tree;
  };
  return { origin, key, textHash, meta, parse };
}

/** Reads a source as far as its metadata. `undefined` for a broken one, and for a draft outside dev. */
export function describePage(origin: Located, locale: string, run: Run): Page | undefined {
  if (run.leftOut.has(origin.file)) return undefined;
  return orLeaveOut(origin, run, () => attempt(origin.file, run.problems, () => describe(origin, locale, run)));
}

/** For a warning about a key in a page's front matter. */
export function lineOfKey({ origin }: Page, key: string): number {
  return lineIn(toSource(origin, readText(origin)).head, key);
}
