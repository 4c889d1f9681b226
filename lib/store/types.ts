import type { Root as HtmlTree } from 'hast';
import type { Labels, Breadcrumb, Heading, PageMeta } from '../document/types.js';
import type { StoredFormat } from '../http/formats.js';
import type { Site } from '../http/site.js';
import type { Conditional } from '../next-internals/router.js';

/** Bytes in the store, named by their hash. */
export interface StoredBody {
  hash: string;
  /** Estimated o200k_base tokens, for markdown. */
  tokens?: number;
}

/** An index or an asset. */
export interface StoredFile extends StoredBody {
  contentType: string;
  /** False for bytes that are compressed already, such as most images: they have no encoded siblings. */
  compressed: boolean;
  language?: string;
  /** Only private pages use it. */
  private?: boolean;
  /** For an asset: the pages that use it. */
  users?: [path: string, locale: string][];
}

/** A folder, or a heading between the pages of one. */
export interface NavGroup {
  id: string;
  /** Made from the folder's name. */
  name: string;
  /** What the folder's `meta.json` or `_category_.json` calls it, in the page's language. */
  title?: string;
  heading?: boolean;
}

/** A source's place in the site's one order. It is not in `PageMeta`, or a new page would recompile all after it. */
export interface Nav {
  /** The same for all translations. */
  position: number;
  /** Its path among the authors' files, with any `(group)`. A folder's index has the `id` of its group. */
  id: string;
  /** Outermost first. */
  groups: NavGroup[];
}

export interface PageRecord {
  meta: PageMeta;
  nav?: Nav;
  /** The source's path relative to the app, or its label. */
  source: string;
  bodies: Record<StoredFormat, StoredBody>;
  /** The hash of its `PageView`. */
  view: string;
  /** The hash of its `Passages`, which are compared with the app's HTML to see whether it shows the whole source. */
  passages: string;
  /** A generated listing. */
  listing?: boolean;
  /** The other pages that it lists. */
  lists?: [path: string, locale: string][];
  /** It comes from a content source, so it may have been edited since the build. */
  remote?: boolean;
}

/** What React needs of a page, beyond its `PageMeta`. */
export interface PageView {
  html: HtmlTree;
  /** Its key in the generated `modules.js`, if it has code. */
  module?: string;
  headings: Heading[];
  titleId: string;
  breadcrumbs: Breadcrumb[];
  labels: Labels;
  llmsUrl?: string;
}

/** What the config says of the indexes. */
export interface IndexSettings {
  indexes: Record<'llms' | 'sitemap' | 'robots' | 'feed', boolean>;
  labels: Record<string, Partial<Labels>>;
  contentSignal?: string;
  /** The path of the app's search page. */
  search?: string;
  /** The path of the app's MCP endpoint. */
  mcp?: string;
  mcpOrigins?: string[];
  /** One text, or one for each language tag. */
  name?: string | Record<string, string>;
  description?: IndexSettings['name'];
}

/**
 * What is compressed ahead of time: every body in every coding, or only markdown and the indexes and assets, or nothing.
 * The rest is compressed on first use.
 */
export type Precompression = 'all' | 'markdown' | 'none';

export interface StoreIndex {
  site: Site;
  settings: IndexSettings & { selectors?: { root?: string; ignore?: string[] } };
  routes: AppRoutes;
  /** The paths at which the app serves an index itself, such as `/sitemap.xml`. */
  taken: string[];
  /** By language tag. */
  about: Record<string, { name: string; description?: string }>;
  /** Page path -> language tag -> record. */
  pages: Record<string, Record<string, PageRecord>>;
  /** Indexes and assets, by decoded path within the site. */
  files: Record<string, StoredFile>;
  /** Default: `all`. */
  precompression?: Precompression;
}

/** A rule from `headers()`, `redirects()` or `rewrites()` in the app's next.config. */
export interface AppRule extends Conditional {
  source: string;
  /** `false` if `source` holds the base path, or the locale, itself. */
  basePath?: false;
  locale?: false;
}

/** A rule from `headers()`. */
export interface AppHeaderRule extends AppRule {
  headers: { key: string; value: string }[];
}

export interface RouteRule extends AppRule {
  destination: string;
  /** For a redirect. */
  permanent?: boolean;
  statusCode?: number;
}

export interface MatcherEntry extends Conditional {
  source: string;
  locale?: boolean;
}

/** With the regular expression that Next makes of it. */
export type CompiledEntry = MatcherEntry & { regexp: string };

/** A middleware's `config.matcher`, in any of the forms that Next takes. */
export type Matcher = string | readonly (string | MatcherEntry)[];

/** What next.config says of routing. */
export interface AppRouting {
  distDir: string;
  pageExtensions: string[];
  /** Those of `i18n`, the default first. */
  locales: string[];
  redirects: RouteRule[];
  rewrites: Record<'beforeFiles' | 'afterFiles' | 'fallback', RouteRule[]>;
  /** The shortcuts that are off, because this version of Next lacks what they rest on. */
  failedProbes?: string[];
}

/** The app's routes, as far as they are known before Next builds it. */
export interface AppRoutes extends AppRouting {
  /** In Next's notation, with no groups: `/blog/[slug]`. */
  pages: string[];
  /** Route handlers, API routes and metadata files. */
  handlers: string[];
  /** The files in `public/` that could be taken for a page. */
  files: string[];
  /** Whether the middleware's file does more than export what `createMiddleware` returns. */
  wrapped: boolean;
  /** That file's `config.matcher`. Left out where it has none, and so matches every request. */
  matcher?: CompiledEntry[];
  /** The matcher of the app's own middleware. Left out where it has none. */
  appMatcher?: CompiledEntry[];
  /** Whether the app calls `suggestPages`, which must be told the path of each request. */
  suggestsPages?: boolean;
}

/** The default export of the generated `manifest.js`, which is bundled into the middleware and the server. */
export interface Manifest extends Pick<StoreIndex, 'site' | 'routes'> {
  /** The hash of the index that goes with this manifest. */
  version: string;
  /** The folder that the server reads the store from, relative to the app, and the app's absolute folder at build time. */
  storeDir: string;
  root: string;
  /** The key with which this build signs a header. Kept from one compile to the next. */
  secret: string;
  appHeaders?: AppHeaderRule[];
  /** In dev, the report of a failed compile. The rest then describes the last good store, or an empty one. */
  error?: string;
}
