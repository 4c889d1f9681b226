import type { ComponentRule } from '../document/rule.js';
import type { Labels, SchemaType } from '../document/types.js';
import type { PathRule } from '../http/site.js';

/** Each is a plugin, or a plugin and its options. */
export type RemarkPlugins = (Plugin | [plugin: Plugin, ...options: unknown[]])[];

type Plugin = (this: never, ...options: never[]) => unknown;

/** One text, or one for each language tag. */
export type Localized = string | Record<string, string>;

/** Settings for a path and all under it. */
export interface PathConfig extends Omit<PathRule, 'prefix'> {
  /** The schema.org type of these pages, where their front matter names none. */
  schemaType?: SchemaType;
}

/** A page that comes from somewhere other than a file. */
export interface SourceEntry {
  /** The page's path: `/news/launch`. */
  path: string;
  /** A language tag. Default: `defaultLocale`. */
  locale?: string;
  /** Markdown, which may open with front matter. */
  body: string;
  /** Default: `markdown`. MDX can run code in the build, so use it only for authors you trust. */
  syntax?: 'markdown' | 'mdx';
  /** Read as front matter is, and over it. */
  frontMatter?: Record<string, unknown>;
}

export interface ContentSource {
  /** Names the source in error messages. */
  name: string;
  load(): Promise<SourceEntry[]>;
}

/** CSS selectors that steer how the app's HTML is read. */
export interface AppPagesConfig {
  /** The element that holds a page's content. */
  root?: string;
  /** Elements to leave out. */
  ignore?: string[];
}

export interface NegotiateConfig {
  /** The origin of every absolute URL. Default: Vercel's production URL there. With none, a build's URLs are root-relative. */
  siteUrl?: string;
  /**
   * The origins of hosts that the app routes to other pages, such as `https://*.example.com` for tenants. On any other
   * such host, links are relative.
   */
  origins?: string[];
  /** The site's name and summary, for llms.txt, the feed and Open Graph. */
  name?: Localized;
  description?: Localized;
  /** Default: `en`. */
  defaultLocale?: string;
  /** The site's languages, where folder names leave doubt: only these name locale folders. Default: detected. */
  locales?: string[];
  /** The folder whose files are the pages under `/`, or `false` for none. Default: `content`. */
  contentDir?: string | false;
  /** More folders, by the URL prefix they appear under: `{ '/guides': 'docs/guides' }`. */
  mounts?: Record<string, string>;
  sources?: ContentSource[];
  /** Selectors for the content of the pages that are read from their HTML. `true` is the same as none. */
  appPages?: true | AppPagesConfig;
  /**
   * Where the app's own page routes are. `always`: each language under its prefix, as with `app/[locale]/`.
   * `as-needed` (the default): the default language has no prefix. Public URLs are the same either way.
   */
  localeRoutes?: 'always' | 'as-needed';
  /** Answer 406, not HTML, when no format is acceptable. */
  strict?: boolean;
  /** Default: `public, max-age=300`. */
  cacheControl?: string;
  /** Settings by path prefix. The longest prefix that sets a key decides it. */
  paths?: Record<string, PathConfig>;
  /** What each component means as markdown, by name. */
  components?: Record<string, ComponentRule>;
  /** Run on each source as it is parsed, so that every format has the result. They may not be async. */
  remarkPlugins?: RemarkPlugins;
  /** How `.md` files are read. Default: `markdown`. */
  mdSyntax?: 'markdown' | 'mdx';
  /** The zone of dates that name none, such as `Europe/Berlin`. With it, each date in the JSON-LD has a time and an offset. */
  timeZone?: string;
  /** Further front matter keys to publish. All others stay private. */
  publishKeys?: string[];
  /** Make a page that lists its pages for each folder with no index. The app must render them. Default: `false`. */
  listings?: boolean;
  /** Each is on unless the app has its own. */
  indexes?: { llms?: boolean; sitemap?: boolean; robots?: boolean; feed?: boolean };
  /** The path of the app's search page, which reads `?q=`, for llms.txt and 404s to point to. */
  search?: string;
  /** The path of the app's MCP endpoint, for llms.txt to name. `init --mcp` sets it. */
  mcp?: string;
  /** The origins that may call the MCP endpoint, besides the site's, Claude's and ChatGPT's. They get no CORS. */
  mcpOrigins?: string[];
  /** Replacements for the built-in words, by language tag. */
  labels?: Record<string, Partial<Labels>>;
  /** A `Content-Signal` value for every page and robots.txt, such as `search=yes, ai-train=no`. Default: none. */
  contentSignal?: string;
  /**
   * Let scripts on any origin read the public formats other than HTML, and the indexes. Leave it off for a site that
   * only its network guards. Default: `false`.
   */
  cors?: boolean;
  /** Make a compression dictionary (RFC 9842) of a few public pages after each build. Default: `false`. */
  dictionary?: boolean;
}
