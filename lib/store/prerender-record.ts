import type { PageMeta } from '../document/types.js';
import type { StoredFormat } from '../http/formats.js';
import type { HeaderMap } from '../http/headers.js';
import type { Fingerprint } from './next-output.js';
import type { StoredBody, StoreIndex } from './types.js';

/** What the indexes need to know of a page that is read from its HTML, beyond its `PageMeta`. */
export interface IndexHints {
  /** Its H1. */
  heading?: string;
  /** It is only a form, or an error. */
  optional?: boolean;
  /** The URLs that its head names by hreflang. */
  alternates?: Record<string, string>;
}

/** What an anonymous visitor got of a page whose HTML cannot change. */
export interface PublicPage {
  /** Both are left out where they are the store's own. */
  bodies?: Record<StoredFormat, StoredBody>;
  meta?: PageMeta;
  hints?: IndexHints;
  /** Whether the page shows its source's whole text. */
  whole?: boolean;
  /** Those of the app's headers that carry over. */
  headers?: HeaderMap;
  /** The path that the app's middleware led to. */
  route?: string;
  /** Whether the app's middleware, or a conditional rule, has a say at its URL. */
  mayBeGuarded?: boolean;
  /** Left out for a plain file, which nothing renders again. */
  fingerprint?: Fingerprint;
}

/** What Next's router does with a URL before our middleware has it. Each text is a pattern for the URL's path. */
export interface Router {
  caseSensitive: boolean;
  redirects: string[];
  rewrites: string[];
  /** next.config's `headers()`, in order. A rule with no `headers` depends on the request. */
  headers: { pattern: string; headers?: [name: string, value: string][] }[];
}

/** What `next-negotiate postbuild` learned by asking the built app for its pages. Pages go by `keyOf`. */
export interface PrerenderRecord {
  /** The store's version and Next's build that it was made from. */
  version: string;
  buildId: string;
  publicPages: Record<string, PublicPage>;
  /** For a page that may change: the hash of what it showed beside its source's text, while the two agreed. */
  baselines: Record<string, string>;
  /** Source -> the path at which the app renders it, where that is not the source's own. */
  moved: Record<string, string>;
  /** The sources that the app has no page for, whoever asks. */
  absent: string[];
  /** The pages that an anonymous visitor was turned away from. */
  refused: string[];
  /** The pages that answered 5xx. */
  failed?: string[];
  /** The paths of the prerendered pages that have no source, and of the home page. */
  own: string[];
  /** The page that `/` leads to, unless `/` has a source. */
  home?: { path: string; locale?: string };
  /** Whether the app's own sitemap names further pages, or may come to. */
  readsSitemap?: boolean;
  /** The path of a page that has no source -> language tag -> the path of that translation. */
  translations?: Record<string, Record<string, string>>;
  /** The sources that a listing names, though an anonymous visitor did not get what it says of them. */
  withheld: string[];
  /** Left out where no request may go the fast path. */
  router?: Router;
  /** The indexes for that anonymous visitor. */
  files: StoreIndex['files'];
  /** Language tag -> the hash of the saved `TextIndex` of that anonymous visitor's pages. */
  search?: Record<string, string>;
  /** The path of a style sheet below Next's `static` folder -> the hash of its text. */
  styleSheets?: Record<string, string>;
}

/** A source goes by its path and language, and any other page by its whole path. */
export function keyOf({ path, locale }: { path: string; locale?: string }): string {
  return locale === undefined ? path : `${locale} ${path}`;
}
