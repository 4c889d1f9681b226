import { compile } from 'css-select';
import { z } from 'zod';
import { SCHEMA_TYPES } from '../document/schema-type.js';
import { labelsFor } from '../document/labels.js';
import { canonicalTag } from '../document/language-tag.js';
import { isTimeZone } from '../document/time-zone.js';

/* Each message here completes "Make it ...". A check may add a `fault`, and a `fix` of its own, as `params`. */

const text = z.string('a string').min(1, 'a string that is not empty');
const headerValue = text.max(256, 'at most 256 characters long');
const flag = z.boolean('true or false');
const tag = text.refine(canonicalTag, 'a language tag, such as "en" or "pt-BR"');
const callable = z.custom((value) => typeof value === 'function', 'a function');

const prefix = text.regex(
  /^\/$|^(\/(?!\.\.?(\/|$))[^/\\?#*:\p{Cc}]+)+\/?$/u,
  'a plain path that starts with a slash, such as "/docs"; it covers all under it, with no wildcard',
);

const DIRECTIVE = String.raw`[A-Za-z][\w-]*(=([\w-]+|"[\w, -]*"))?`;
const cacheControl = headerValue.regex(
  new RegExp(`^${DIRECTIVE}( *, *${DIRECTIVE})*$`),
  'directives on one line, such as "public, max-age=300"',
);

const contentSignal = headerValue.regex(
  /^[a-z-]+=(yes|no)( *, *[a-z-]+=(yes|no))*$/,
  'signals on one line, such as "search=yes, ai-train=no"',
);

const clientHint = text
  .regex(/^[A-Za-z][\w-]*$/, 'one header name, such as "Sec-CH-Prefers-Color-Scheme"')
  .refine((name) => name.toLowerCase() !== 'user-agent', 'a Client Hint, such as "Sec-CH-UA-Mobile"');

function isSiteUrl(value: string): boolean {
  if (!/^https?:\/\/[^\s/]\S*$/i.test(value) || !URL.canParse(value)) return false;
  const url = new URL(value);
  return !(url.username || url.password || url.search || url.hash) && /^[\w.:[\]-]+$/.test(url.host);
}

const siteUrl = text.refine(isSiteUrl, 'an origin with its scheme, such as "https://example.com" (check SITE_URL)');
const originPattern = text.regex(
  /^https?:\/\/(\*\.)?[a-z\d-]+(\.[a-z\d-]+)*(:\d{1,5})?\/?$/i,
  'an origin with its scheme and no path, such as "https://example.de" or "https://*.example.com"',
);
const exactOrigin = text.regex(
  /^[a-z][a-z\d+.-]*:\/\/[^\s/*A-Z]+$/,
  'an origin in lower case with no path, such as "https://example.com"',
);
const localized = z.union([text, z.record(tag, text)], 'a string, or strings by language tag');

function optionalKeys<Shape extends z.ZodRawShape>(shape: Shape) {
  return z.strictObject(shape, `an object with only these keys: ${Object.keys(shape).join(', ')}`).partial();
}

const pathConfig = optionalKeys({
  strict: flag,
  cacheControl,
  private: flag,
  unlisted: flag,
  listed: flag,
  negotiate: flag,
  guardedByLanguage: flag,
  clientHints: z.array(clientHint, 'a list of header names'),
  schemaType: z.enum(SCHEMA_TYPES, `one of ${SCHEMA_TYPES.join(', ')}`),
});

const labels = optionalKeys({
  ...Object.fromEntries(Object.keys(labelsFor('en')).map((name) => [name, text])),
  pointer: text.includes('{link}', 'a sentence that holds {link}'),
});

/** Says what is wrong with a CSS selector, or returns `undefined` if it is valid. */
function findSelectorError(selector: string): string | undefined {
  if (selector.trim() === '') return 'It is empty';
  if (/^\s*[>+~]|(?<!\\)[>+~]\s*(,|$)/.test(selector.replace(/"[^"]*"|'[^']*'/g, '""')))
    return 'A combinator needs a selector on each side';
  try {
    compile(selector);
    return undefined;
  } catch (error) {
    return (error as Error).message.trim();
  }
}

const selector = z.string('a string').superRefine((value, context) => {
  const fault = findSelectorError(value);
  if (fault) context.addIssue({ code: 'custom', message: 'a CSS selector, such as "#content"', params: { fault } });
});

const neverFalse = flag.refine((value) => value, {
  params: {
    fault: 'every page negotiates, unless `paths` turns that off',
    fix: "Remove it, and name the pages that must have HTML alone, as in `paths: { '/admin': { negotiate: false } }`.",
  },
});

export const configSchema = optionalKeys({
  siteUrl,
  origins: z.array(originPattern, 'a list of origins'),
  name: localized,
  description: localized,
  defaultLocale: tag,
  locales: z.array(tag, 'a list of language tags'),
  contentDir: z.union([text, z.literal(false)], "a folder's path, or false"),
  mounts: z.record(prefix, text, 'folders by URL prefix, such as { "/guides": "docs/guides" }'),
  sources: z.array(z.looseObject({ name: text, load: callable }, '{ name, load }'), 'a list of { name, load }'),
  appPages: z.union(
    [neverFalse, optionalKeys({ root: selector, ignore: z.array(selector, 'a list of CSS selectors') })],
    'selectors such as { root: "#content", ignore: [".ad"] }',
  ),
  localeRoutes: z.enum(['always', 'as-needed'], '"always" or "as-needed"'),
  strict: flag,
  cacheControl,
  paths: z.record(prefix, pathConfig, 'settings by path, such as { "/docs": { strict: true } }'),
  components: z.record(text, callable, 'functions by component name'),
  remarkPlugins: z.array(
    z.custom((value) => typeof [value].flat()[0] === 'function', 'an imported plugin, or [plugin, options]'),
    'a list of remark plugins',
  ),
  mdSyntax: z.enum(['markdown', 'mdx'], '"markdown" or "mdx"'),
  timeZone: text.refine(isTimeZone, 'the name of a time zone, such as "Europe/Berlin" or "UTC"'),
  publishKeys: z.array(text, 'a list of front matter keys'),
  listings: flag,
  indexes: optionalKeys({ llms: flag, sitemap: flag, robots: flag, feed: flag }),
  search: text.regex(/^(\/[\p{L}\p{N}_-]+)+$/u, 'the path of your search page, with no query, such as "/search"'),
  mcp: text.regex(/^(\/[\w-]+)+$/, 'the path of your MCP endpoint, such as "/mcp"'),
  mcpOrigins: z.array(exactOrigin, 'a list of origins'),
  labels: z.record(tag, labels, 'labels by language tag'),
  contentSignal,
  cors: flag,
  dictionary: flag,
});
