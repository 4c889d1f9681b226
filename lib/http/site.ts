/** Settings for every path at or under `prefix`. */
export interface PathRule {
  /** A page path: decoded, with no locale, base path or trailing slash. `/` covers the site. */
  prefix: string;
  /** Answer 406, not HTML, when no format is acceptable. */
  strict?: boolean;
  cacheControl?: string;
  /** Leave these pages out of every index and listing, and let no cache keep them. It does not check who asks. */
  private?: boolean;
  /** Leave these pages out of every index and listing. They are served and cached as before. */
  unlisted?: boolean;
  /** Put these pages in the indexes, though no link or sitemap names them. */
  listed?: boolean;
  /** `false` leaves these pages to the app: they have HTML alone, and are in no index. */
  negotiate?: boolean;
  /** Says that the app means to refuse these sources under one language's URL and to show them under another. */
  guardedByLanguage?: boolean;
  /** Client Hints to advertise in `Accept-CH` and join to `Vary`. */
  clientHints?: string[];
}

/** What it takes to write a site's URLs. */
export interface Addressing {
  /** `https://example.com`, with no trailing slash. */
  origin: string;
  /** On a preview, whose own address is `origin`: the one that canonical URLs name. */
  productionOrigin?: string;
  /** Next's `basePath`: empty, or `/docs`. */
  basePath: string;
  trailingSlash: boolean;
  defaultLocale: string;
  /** Every language tag, the default first, with its URL segment (its folder's name): `{ 'pt-BR': 'pt-br' }`. */
  locales: Record<string, string>;
}

export interface Declared {
  /** An absolute URL other than the page's own. */
  canonical?: string;
  noindex?: boolean;
}

/** All that routing knows of a site. Plain JSON: it is bundled into the middleware and written out for nginx. */
export interface Site extends Addressing {
  /** Whether `/<locale>/<path>` is a URL of this site: it has locale folders, or `localeRoutes` is `always`. */
  localePrefixes: boolean;
  /** Where the app's own pages are: all under `/<locale>`, or the default language without a prefix. */
  localeRoutes: 'always' | 'as-needed';
  /** Page path (decoded, NFC, `/` for home) -> language tag -> its last change in epoch seconds, 0 if unknown. */
  pages: Record<string, Record<string, number>>;
  /** Paths of the generated indexes: `/llms.txt`, `/de/llms.txt`, `/sitemap.xml`. */
  indexes: string[];
  /** Paths that would be a page's, but belong to a file in `public/`. */
  shadowed?: string[];
  /** The paths that redirect, each with the path of the page that its `slug` has moved. */
  moved?: Record<string, string>;
  /** Page path -> language tag -> what its front matter declares, for the pages that do. */
  declared?: Record<string, Record<string, Declared>>;
  /** Shortest prefix first. */
  rules: PathRule[];
  /** The config's further origins, each of which may start its host with `*.`. */
  origins?: string[];
  contentSignal?: string;
  /** Whether any origin may read what is public and not HTML. Never set in dev. */
  cors?: boolean;
  /** Whether the step after `next build` is to make a compression dictionary. */
  dictionary?: boolean;
}

export type PathSettings = Required<Omit<PathRule, 'prefix' | 'unlisted' | 'listed'>>;

/** Files that stand beside a source are served at `/_content/<hash>/<name>`. */
export const ASSET_PREFIX = '/_content';

/** Where the app mounts the route handler. */
export const HANDLER_PREFIX = '/api/negotiate';

export const PRIVATE_CACHE_CONTROL = 'private, no-store';

export function isUnder(path: string, prefix: string): boolean {
  return prefix === '/' || path === prefix || path.startsWith(prefix + '/');
}

/** The settings in force at `path`: the longest prefix that sets a key decides it. */
export function settingsFor(rules: readonly PathRule[], path: string): PathSettings {
  const settings: PathSettings = {
    strict: false,
    cacheControl: 'public, max-age=300',
    private: false,
    negotiate: true,
    guardedByLanguage: false,
    clientHints: [],
  };
  rules.forEach((rule) => {
    if (!isUnder(path, rule.prefix)) return;
    settings.strict = rule.strict ?? settings.strict;
    settings.cacheControl = rule.cacheControl ?? settings.cacheControl;
    settings.private = rule.private ?? settings.private;
    settings.negotiate = rule.negotiate ?? settings.negotiate;
    settings.guardedByLanguage = rule.guardedByLanguage ?? settings.guardedByLanguage;
    settings.clientHints = rule.clientHints ?? settings.clientHints;
  });
  if (settings.private) settings.cacheControl = PRIVATE_CACHE_CONTROL;
  return settings;
}

/** What the longest prefix that sets `listed` or `unlisted` says of `path`. */
function listingRule(rules: readonly PathRule[], path: string): Partial<PathRule> {
  const saying = rules.filter((rule) => (rule.unlisted ?? rule.listed) !== undefined && isUnder(path, rule.prefix));
  return saying[saying.length - 1] ?? {};
}

/** Whether the config leaves `path` out of the indexes. */
export function isUnlisted(rules: readonly PathRule[], path: string): boolean {
  if (!settingsFor(rules, path).negotiate) return true;
  const rule = listingRule(rules, path);
  return rule.unlisted ?? rule.listed === false;
}

/** Whether the config adds `path` to the indexes. */
export function isListedByConfig(rules: readonly PathRule[], path: string): boolean {
  return listingRule(rules, path).listed === true;
}

export function declaredBy(site: Site, path: string, locale: string): Declared {
  return site.declared?.[path]?.[locale] ?? {};
}

export function isMultilingual(site: Addressing): boolean {
  return Object.keys(site.locales).length > 1;
}

/** The order that settles what Accept-Language leaves open: the default language, then the rest by tag. */
export function inFallbackOrder(tags: readonly string[], defaultLocale: string): string[] {
  const others = tags.filter((tag) => tag !== defaultLocale).sort();
  return others.length < tags.length ? [defaultLocale].concat(others) : others;
}

/** The languages that a page has, in fallback order. */
export function translationsOf(site: Site, path: string): string[] {
  return inFallbackOrder(Object.keys(site.pages[path] ?? {}), site.defaultLocale);
}
