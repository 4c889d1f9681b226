import type { Root as HtmlTree } from 'hast';
import type { RemarkPlugins } from '../config/types.js';
import type { ComponentRule } from '../document/rule.js';
import type { Labels, PageMeta, Text } from '../document/types.js';
import type { Addressing } from '../http/site.js';
import type { Problem } from '../input/problems.js';

/** The text of a source below its front matter: decoded, with LF line ends. */
export interface SourceText {
  /** An absolute path, or a label for an entry of a content source. */
  file: string;
  /** Whether `file` is on disk, so that imports and images may stand beside it. */
  onDisk: boolean;
  syntax: 'markdown' | 'mdx';
  /** Front matter is replaced by as many empty lines, so that line numbers are the file's. */
  body: string;
  frontMatter: Record<string, unknown>;
}

/** A file that a page includes. Of markdown, `text` is the body. */
export interface Included {
  file: string;
  text: string;
  source?: SourceText;
}

export interface NotIncluded {
  fault: string;
  fix: string;
}

export interface NamedPage {
  path: string;
  locale: string;
  /** Its source, if that is on disk. */
  file?: string;
}

/**
 * What compiling a body may look up in the rest of the site. The store records each answer, to know when to compile
 * again.
 */
export interface SiteLookup {
  /** The page that a source file (an absolute path) is published as. */
  pageOfFile(file: string): { path: string; locale: string } | undefined;
  /** The path that a `slug` has given the page that was at `path`. */
  movedTo(path: string): string | undefined;
  /** The languages of the page at `path`: none if there is no such page. */
  translations(path: string): string[];
  /** The public pages under `path`, in `locale` where they have it, in the site's order. */
  list(path: string, locale: string): PageMeta[];
  /** Reads an imported `.md` or `.mdx` file. `undefined` if there is none; throws a `ContentError` if it is broken. */
  readSource(file: string): SourceText | undefined;
  /** Reads the file that `fromFile` names, if the page at `forPage` may show it. */
  include(written: string, fromFile: string, forPage: string): Included | NotIncluded;
  /** The page that has this file name or title, as seen from the page at `from`, and a second if that fits as well. */
  pagesNamed(name: string, from: string, locale: string): NamedPage[];
  /** Publishes a file that stands beside a source, and returns its root-relative URL. `undefined` if there is none. */
  asset(file: string): string | undefined;
  /** Where an import leads: an absolute file or a package specifier. `undefined` if it does not resolve. */
  resolveImport(specifier: string, fromFile: string): string | undefined;
}

export interface BodyContext {
  meta: PageMeta;
  site: Addressing;
  labels: Labels;
  components: Record<string, ComponentRule>;
  remarkPlugins?: RemarkPlugins;
  lookup: SiteLookup;
}

/** A source's text, with what React needs to render it. */
export interface Body extends Text {
  /** The same text for React, with its components. Plain JSON. */
  html: HtmlTree;
  /** An ES module (no JSX) with the imports and code that `html` refers to, for Next to bundle. Most pages have none. */
  module?: string;
  /** The front matter's images, with absolute URLs. */
  images?: PageMeta['images'];
  /** Components that no rule describes. */
  unruled: string[];
  problems: Problem[];
}
