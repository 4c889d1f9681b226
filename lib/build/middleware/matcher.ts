import { isDeepStrictEqual } from 'node:util';
import { encodePath } from '../../http/urls.js';
import { compileMatcher } from '../../next-internals/compile-matcher.js';
import { matchEntries, type RouteCondition } from '../../next-internals/router.js';
import { OTHER_FORMAT_ACCEPT, OUR_PATHS } from '../../routing/scope.js';
import type { AppRoutes, MatcherEntry } from '../../store/types.js';
import { asManyAsFit, folderPatterns, pathPattern, routePattern, shallowestFirst } from './patterns.js';

// The entries that negotiation needs in the middleware's matcher. `init` writes them, and the build checks them.

/** What decides which requests our middleware must see. Paths are decoded, with no base path or language. */
export interface MatcherFacts {
  routes: Pick<AppRoutes, 'pages' | 'handlers' | 'files'>;
  /** The `source` of each rewrite in next.config that leads to another server. */
  proxied?: string[];
  /** The pages that have a source. */
  sources: string[];
  /** The sources whose URL must be rewritten or redirected even for a browser, as for a translation. */
  routed: string[];
  /** The URL segments of the site's languages, if its URLs have any. */
  languages: string[];
  indexes: string[];
  /** The paths under which the config is strict. */
  strict: string[];
  cors: boolean;
}

/** The requests that an entry of ours takes. */
export interface Need {
  /** What does not work without it. */
  purpose: string;
  /** A pattern for their paths. */
  paths: string;
  withHome: boolean;
  /** A pattern for the paths that are the app's alone. */
  excluded: string;
  has?: RouteCondition[];
  /** Requests that must reach the middleware. */
  samples: { paths: string[]; headers?: Record<string, string> };
}

/**
 * These conditions exclude requests with a body, which Next truncates at 10 MB if middleware matches. A matcher cannot
 * test the method.
 */
const NO_BODY: RouteCondition[] = [
  { type: 'header', key: 'content-length', value: '0*[1-9].*' },
  { type: 'header', key: 'transfer-encoding' },
];

const MEDIA = '.*\\.(?:png|jpe?g|gif|webp|avif|svg|ico|woff2?|mp[34]|webm|pdf)$';
const MAX_EXCLUDED = 500;
const MAX_FOLDERS = 1500;
/** Next refuses a `source` of more than 4,096 characters, and adds to ours first. */
const MAX_JOINED = 2500;

/** Whether it is one of the entries that this module writes. Any other is there for the app's own middleware. */
export function isOurEntry({ missing }: MatcherEntry): boolean {
  return NO_BODY.every((condition) => missing?.some((each) => isDeepStrictEqual(each, condition)));
}

function markdownPath(path: string): string {
  return `${path === '/' ? '/index' : encodePath(path)}.md`;
}

/** A pattern for the app's routes and files that the matcher excludes. One that would hide a page is dropped. */
function excludedFrom({ routes, indexes, proxied = [] }: MatcherFacts, pages: string[]): string {
  const needed = [...pages.map(encodePath), ...pages.map(markdownPath), ...indexes].map((path) => path.slice(1));
  const hidesNothing = (pattern: string): boolean => {
    const regexp = new RegExp(`^(?:${pattern})`);
    return !needed.some((path) => regexp.test(path));
  };
  const api = ['api/'].filter(hidesNothing);
  const looksLikeOurs = new RegExp(`^/(?:${OUR_PATHS})$`);
  const own = shallowestFirst([
    ...routes.handlers.filter(
      (route) => !/^\/\[|\/(favicon|icon|apple-icon|opengraph-image|twitter-image)\b/.test(route),
    ),
    ...routes.files.filter((path) => looksLikeOurs.test(path)),
  ]).filter((path) => !path.startsWith('/api/negotiate/') && !(api.length > 0 && path.startsWith('/api/')));
  // Only a rewrite that takes a whole folder, or one path, is sure to take no page.
  const elsewhere = proxied.flatMap((source) => {
    const [, path, rest] = /^((?:\/[\w.-]+)+)(\/:\w+[*+]|\/\(\.\*\))?$/.exec(source) ?? [];
    return path ? pathPattern(path) + (rest ? '/' : '$') : [];
  });
  const patterns = [...elsewhere, ...own.map((route) => `${routePattern(route)}$`)].filter(hidesNothing);
  return ['_next/', ...api, ...asManyAsFit(patterns, MAX_EXCLUDED)].join('|');
}

/** The paths under `prefixes`, in every language. */
function under(prefixes: string[], withHome: boolean, languages: string[]): Pick<Need, 'paths' | 'withHome'> {
  if (prefixes.join('|').length > MAX_FOLDERS || prefixes.includes(''))
    return { paths: `(?!${MEDIA}).*`, withHome: true };
  const language = languages.length > 0 ? `(?:(?:${languages.join('|')})/)?` : '';
  const below = prefixes.length > 0 ? [`${language}(?:${prefixes.join('|')})(?:/.*)?`] : [];
  return { paths: `(?!${MEDIA})(?:${[...below, ...(withHome ? languages : [])].join('|')})`, withHome };
}

export function needsOf(facts: MatcherFacts): Need[] {
  const { routes, sources, routed, languages, strict, indexes, cors } = facts;
  const pages = [...new Set([...routes.pages.map((route) => route.replace(/\[+[^\]]+\]+/g, 'x')), ...sources])];
  const excluded = excludedFrom(facts, pages);
  const everywhere = { paths: '.*', withHome: true };
  const needs: (Omit<Need, 'excluded'> | false)[] = [
    {
      ...everywhere,
      has: [{ type: 'header', key: 'accept', value: OTHER_FORMAT_ACCEPT }],
      purpose: 'formats by Accept',
      samples: { paths: ['/', ...pages].map(encodePath), headers: { accept: 'text/markdown' } },
    },
    {
      paths: OUR_PATHS,
      withHome: false,
      purpose: 'suffix URLs and indexes',
      samples: { paths: [...['/', ...pages].map(markdownPath), ...indexes] },
    },
    routed.length > 0 && {
      ...under(folderPatterns(routed), routed.includes('/'), languages),
      purpose: 'languages and moved pages, for browsers',
      samples: { paths: routed.map(encodePath), headers: { accept: 'text/html', 'accept-language': 'en' } },
    },
    strict.length > 0 && {
      ...under(strict.map(pathPattern), false, languages),
      purpose: 'strict mode',
      samples: { paths: strict.map(encodePath), headers: { accept: 'image/png' } },
    },
    cors && {
      ...everywhere,
      has: [{ type: 'header', key: 'access-control-request-method' }],
      purpose: 'CORS preflights',
      samples: { paths: pages.map(encodePath), headers: { 'access-control-request-method': 'GET' } },
    },
  ];
  return needs.flatMap((need) => (need ? { ...need, excluded } : []));
}

export function entryFor({ paths, withHome, excluded, has }: Need): MatcherEntry {
  const source = `/:path((?!${excluded})${paths.includes('|') ? `(?:${paths})` : paths})${withHome ? '?' : ''}`;
  return { source, ...(has && { has }), missing: NO_BODY };
}

/** The path of the first sample request that `entries` would not match. */
export function firstMissed(entries: MatcherEntry[], { samples: { paths, headers } }: Need): string | undefined {
  const matches = matchEntries(compileMatcher(entries));
  return paths.find((path) => !matches(path, { search: '', header: (name) => headers?.[name] }));
}

/** `entries`, and after them ours for the needs that they do not meet. */
export function withNeeds(entries: MatcherEntry[], needs: Need[]): MatcherEntry[] {
  // The first two are always added, because their samples cannot show that an entry of the app's covers every case.
  const ours = needs.slice(0, 2);
  for (const need of needs.slice(2)) {
    if (firstMissed([...entries, ...ours.map(entryFor)], need) === undefined) continue;
    // Needs with no condition share an entry if there is room. Next builds each entry's RegExp twice for every request
    // that it does not match, which costs a small public file about 1% of its rate.
    const at = ours.findLastIndex(({ has }) => !has);
    const { paths, withHome } = ours[at]!;
    if (need.has || paths.length + need.paths.length > MAX_JOINED) ours.push(need);
    else ours[at] = { ...need, paths: `${paths}|${need.paths}`, withHome: withHome || need.withHome };
  }
  return [...entries, ...ours.map(entryFor)];
}

function codeOf(value: unknown): string {
  if (typeof value === 'string') return `'${value.replace(/['\\]/g, '\\$&')}'`;
  if (Array.isArray(value)) return `[${value.map(codeOf).join(', ')}]`;
  if (typeof value !== 'object' || value === null) return String(value);
  const fields = Object.entries(value).map(([key, each]) => `${key}: ${codeOf(each)}`);
  return `{ ${fields.join(', ')} }`;
}

/** An entry as lines of a matcher's array. */
export function entryLines(entry: MatcherEntry): string[] {
  const fields = Object.entries(entry);
  if (fields.length === 1) return [`${codeOf(entry.source)},`];
  const lines = fields.flatMap(([key, value]) =>
    Array.isArray(value) && value.length > 1
      ? [`${key}: [`, ...value.map((each) => `  ${codeOf(each)},`), '],']
      : `${key}: ${codeOf(value)},`,
  );
  return ['{', ...lines.map((line) => `  ${line}`), '},'];
}
