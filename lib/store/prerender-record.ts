import type { PageMeta } from '../document/types.js';
import type { StoredFormat } from '../http/formats.js';
import type { HeaderMap } from '../http/headers.js';
import type { Fingerprint } from '../next-internals/output.js';
import type { StoredBody, StoreIndex } from './types.js';

/** What the indexes need to know of a page that is read from its HTML, beyond its `PageMeta`. */
export interface IndexHints {
  /** Its H1. */
  heading?: string;
  /** The page is only a form or an error page, so llms.txt lists it under "Optional". */
  optional?: boolean;
  /** The URLs that its head names by hreflang. */
  alternates?: Record<string, string>;
}

/** A prerendered page that an anonymous request got during `postbuild`. */
export interface PublicPage {
  /** `bodies` and `meta` are absent if they equal those of the source in the store. */
  bodies?: Record<StoredFormat, StoredBody>;
  meta?: PageMeta;
  hints?: IndexHints;
  /** Whether the page shows its source's whole text. */
  whole?: boolean;
  /** The app's response headers that also apply to the other formats. */
  headers?: HeaderMap;
  /** The path that Next rendered, after any rewrite by the app's middleware. */
  route?: string;
  /** Whether the app's middleware or a conditional rule matches its URL. */
  mayBeGuarded?: boolean;
  /** The hash of the HTML that its bodies were made from. */
  html?: string;
  /** This is absent for a page that Next never renders again. */
  fingerprint?: Fingerprint;
  /** The pathnames that it links to, other than those that the build has followed. */
  links?: string[];
}

/** What the app's own robots.txt and sitemaps say. */
export interface CrawlRules {
  /** The paths of those files. */
  files: string[];
  robots: string;
  /** The paths that the sitemaps name. Absent if the app has none. */
  sitemap?: string[];
  /** Whether there are more sitemaps than were read. */
  isCut?: boolean;
}

/** The next.config rules that the fast path must respect. Each string is a regular expression for a URL's path. */
export interface Router {
  caseSensitive: boolean;
  redirects: string[];
  rewrites: string[];
  /** next.config's `headers()`, in order. A rule with no `headers` depends on the request. */
  headers: { pattern: string; headers?: [name: string, value: string][] }[];
}

/** Source -> the path at which the app renders it, where that is not the source's own. */
export type Moves = Record<string, string>;

/** What `next-negotiate postbuild` learned by asking the built app for its pages. Pages go by `keyOf`. */
export interface PrerenderRecord {
  /** The store's version and Next's build that it was made from. */
  version: string;
  buildId: string;
  publicPages: Record<string, PublicPage>;
  /** For a page that may change: a hash of the text that it showed at build time in addition to its source's. */
  baselines: Record<string, string>;
  moved: Moves;
  /** The sources for which the app has no route. */
  absent: string[];
  /** The pages that refused an anonymous request. */
  refused: string[];
  /** The paths of the prerendered pages that have no source, and of the home page. */
  own: string[];
  /** The page that `/` leads to. */
  home?: { path: string; locale?: string };
  crawlRules?: CrawlRules;
  /** The paths of the pages with no source that links lead to, where the app has no sitemap. */
  linked?: string[];
  /** The published pages that can change, as they were. Their text serves only to find them. */
  lastSeen?: Record<string, PublicPage>;
  /** `files` is right while these pages are unchanged and unguarded. Absent if the app's sitemap or robots.txt can change. */
  dependsOn?: { path: string; locale?: string }[];
  /** The path of a page that has no source -> language tag -> the path of that translation. */
  translations?: Record<string, Record<string, string>>;
  /** The sources to hide from `<PageList>`, because their title or description is not public. */
  withheld: string[];
  /** This is absent if the fast path cannot be used at all. */
  router?: Router;
  /** The indexes of the public pages. */
  files: StoreIndex['files'];
  /** Language tag -> the hash of the saved `TextIndex` of the public pages. */
  search?: Record<string, string>;
  /** The path of a style sheet below Next's `static` folder -> the hash of its text. */
  styleSheets?: Record<string, string>;
  /** As in the index, but counting the pages that have no source too. */
  precompression?: StoreIndex['precompression'];
}

/** A page's key: the language and path of a source, or the full path of any other page. */
export function keyOf({ path, locale }: { path: string; locale?: string }): string {
  return locale === undefined ? path : `${locale} ${path}`;
}
