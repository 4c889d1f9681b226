import type { PhrasingContent, Root as MarkdownTree } from 'mdast';
import type { Addressing } from '../http/site.js';

export type SchemaType = 'Article' | 'BlogPosting' | 'TechArticle' | 'WebPage';

/** The few words that the library itself puts on pages. */
export interface Labels {
  /** The first breadcrumb. */
  home: string;
  /** The sentence that points agents to llms.txt. `{link}` stands for the link. */
  pointer: string;
  footnotes: string;
  note: string;
  tip: string;
  important: string;
  warning: string;
  caution: string;
  /** What a tick and a cross in a table's cell say. */
  yes: string;
  no: string;
  /** In plain text, before what is struck out. */
  struck: string;
  /** The sentence that stands for content which only a browser draws. */
  browserOnly: string;
  /** The states of a control, in brackets after its name. */
  selected: string;
  disabled: string;
}

/** What a page says about itself. All of it is public. */
export interface PageMeta {
  /** Decoded, NFC, with no locale; `/` for home. */
  path: string;
  locale: string;
  title: string;
  description?: string;
  /** An absolute URL, where the page names a canonical other than its own address. */
  canonical?: string;
  /** Served, but in no index or listing. */
  unlisted?: boolean;
  /** Unlisted, and search engines are told so. */
  noindex?: boolean;
  /** As the front matter has it. */
  slug?: string;
  /** Its number among the pages of its folder, and its short title for menus. */
  order?: number;
  label?: string;
  /** With absolute URLs. */
  images?: { url: string; alt?: string }[];
  /** ISO 8601: a day, or an instant. That is in UTC, or with a `timeZone` has an offset and starts with the day as written. */
  published?: string;
  modified?: string;
  /** The config's, in which a day with no time begins. */
  timeZone?: string;
  authors: string[];
  /** By name, for the authors of whom more is known. */
  profiles?: Record<string, { url?: string; organization?: boolean }>;
  tags: string[];
  schemaType: SchemaType;
  /** The front matter keys that `publishKeys` names. */
  extra: Record<string, unknown>;
}

export interface Heading {
  depth: number;
  id: string;
  text: string;
}

/** A page's text below its title. */
export interface Text {
  /** Plain GFM with maths: no MDX nodes, no H1, absolute URLs. Every text format comes from this. */
  markdown: MarkdownTree;
  /** The same, with a `mark` node before each part that has a `Role`, which names it, and one after. */
  marked?: MarkdownTree;
  headings: Heading[];
  /** The id of the title's own heading, so that links to it keep working. */
  titleId: string;
  /** The title's own heading, where a page read from HTML has one. `meta.title` is then the one in its head. */
  heading?: PhrasingContent[];
  /** Only a browser draws the page's content, and the text says so. */
  browserOnly?: boolean;
}

export interface Breadcrumb {
  title: string;
  path: string;
  locale: string;
}

/** One page in one language: the one value that every format is made from. */
export interface Document {
  meta: PageMeta;
  body: Text;
  site: Addressing;
  labels: Labels;
  /** The languages that this page has, its own included. */
  translations: string[];
  /** The public pages above this one, home first, and then itself. */
  breadcrumbs: Breadcrumb[];
  /** The absolute URL of this language's llms.txt, unless it is turned off. */
  llmsUrl?: string;
  /** The page's own JSON-LD, as JSON text. It is served in place of a generated one. */
  jsonLd?: string;
  /**
   * Set for a page read from HTML, whose `meta.path` is its whole URL path and whose language is in no URL of ours.
   * `href` is root-relative and encoded, with the base path; `search` is empty or starts with `?`.
   */
  address?: { href: string; search: string };
}
