import { PROBLEM_TYPE, type ErrorFormat } from './accept.js';
import { PREFLIGHT_HEADERS } from './cors.js';
import type { Decision } from './decide.js';
import { formatOf } from './formats.js';
import type { HeaderMap } from './headers.js';
import { variantsOf, type Variant } from './links.js';
import type { Site } from './site.js';
import { pageHref, publicUrl, suffixHref, variantHref } from './urls.js';

/**
 * A short response, such as an error or a redirect, that needs nothing from the store. It never repeats text from the
 * request.
 */
export interface Notice {
  status: number;
  headers: HeaderMap;
  body: string;
}

/** A notice's words, and their language. */
export type GuideWords = Record<'language' | 'title' | 'detail' | 'nearest' | 'index' | 'search', string>;

/** Its URLs are absolute. */
interface Message {
  status: number;
  title: string;
  detail: string;
  variants?: Variant[];
  /** What a 404 offers in place of the page: similar pages, llms.txt, and the search page, ending in `?q=`. */
  pages?: { title: string; href: string }[];
  index?: string;
  search?: string;
}

const ENGLISH = { language: 'en', index: 'Index of all pages', nearest: '', search: '' };

function linksOf({ variants = [], pages = [] }: Message): { title: string; href: string }[] {
  return variants.map(({ href, type, language }) => ({ href, title: `${type}, ${language}` })).concat(pages);
}

function asHtml(message: Message, words: typeof ENGLISH): string {
  const { status, title, detail, pages, index, search } = message;
  const escape = (text: string): string => text.replace(/[&<>"]/g, (char) => `&#${char.charCodeAt(0)};`);
  const link = (href: string, label: string): string => `<a href="${escape(href)}">${escape(label)}</a>`;
  const items = linksOf(message).map((each) => `<li>${link(each.href, each.title)}</li>\n`);
  const lines = [
    `<!doctype html>\n<html lang="${words.language}"${/^(ar|he)\b/.test(words.language) ? ' dir="rtl"' : ''}>`,
    '<meta charset="utf-8">\n<meta name="viewport" content="width=device-width">',
    '<meta name="color-scheme" content="light dark">',
    `<title>${status} ${title}</title>\n<h1>${status} ${title}</h1>\n<p>${detail}</p>`,
    pages?.length && `<h2>${words.nearest}</h2>`,
    items.length > 0 && `<ul>\n${items.join('')}</ul>`,
    index && `<p>${link(index, words.index)}</p>`,
    search && `<p>${words.search} ${link(search, search)}</p>`,
  ];
  return lines.filter(Boolean).join('\n') + '\n</html>\n';
}

function asMarkdown(message: Message, words: typeof ENGLISH): string {
  const { status, title, detail, pages, index, search } = message;
  const link = (href: string, label: string): string =>
    `- [${label.replace(/\s+/g, ' ').replace(/[\\`*_[\]<&~$]/g, '\\$&')}](<${href}>)`;
  const items = linksOf(message).map((each) => link(each.href, each.title));
  const blocks = [
    `# ${status} ${title}`,
    detail,
    index && link(index, words.index),
    search && `${words.search} \`${search}\``,
    pages?.length && `## ${words.nearest}`,
    items.join('\n'),
  ];
  return blocks.filter(Boolean).join('\n\n') + '\n';
}

function render(message: Message, format: ErrorFormat, words: typeof ENGLISH = ENGLISH): Notice {
  const { status, variants } = message;
  const notice = (type: string, body: string): Notice => ({ status, headers: { 'content-type': type }, body });
  if (format !== 'problem')
    return notice(formatOf(format).contentType, (format === 'html' ? asHtml : asMarkdown)(message, words));
  if (status < 400) return notice('application/json', JSON.stringify({ variants }) + '\n');
  return notice(PROBLEM_TYPE, JSON.stringify({ type: 'about:blank', ...message }) + '\n');
}

function absoluteVariants(site: Site, { target }: Decision, query: string = ''): Variant[] {
  return variantsOf(site, target.path).map((each) => ({ ...each, href: publicUrl(site.origin + each.href + query) }));
}

export function notFound(site: Site, format: ErrorFormat): Notice {
  const index = site.indexes.includes('/llms.txt') ? publicUrl(site.origin + site.basePath + '/llms.txt') : undefined;
  return render({ status: 404, title: 'Not Found', detail: 'There is no page at this URL.', index }, format);
}

/** A 404 that links to similar pages, the index and the search page. */
export function guidedNotFound(
  guide: Pick<Message, 'pages' | 'index' | 'search'>,
  words: GuideWords,
  format: ErrorFormat,
): Notice {
  const notice = render({ status: 404, title: words.title, detail: words.detail, ...guide }, format, words);
  notice.headers['content-language'] = words.language;
  return notice;
}

/** Any other failure. For HTML, `title` and `detail` must be our own words. */
export function failure(status: number, title: string, detail: string, format: ErrorFormat): Notice {
  return render({ status, title, detail }, format);
}

/** The 300 of a `.variants` URL. `query` is the request's with its `?`, for a page that reads it. */
export function choicesNotice(site: Site, decision: Decision, query: string = ''): Notice {
  const variants = absoluteVariants(site, decision, query);
  const message = { status: 300, title: 'Multiple Choices', detail: 'This page has these variants.', variants };
  const notice = render(message, decision.error === 'problem' ? 'problem' : 'html');
  notice.headers.location = variantHref(site, decision.target.path, decision.locale, decision.format) + query;
  return notice;
}

const NOT_ACCEPTABLE = {
  'no-format': 'The Accept header rules out every format of this page.',
  'no-encoding': 'The Accept-Encoding header rules out br, zstd, gzip, deflate and identity.',
};

/** The answer for an outcome that needs nothing of a page. `search` is the request's query with its `?`, or empty. */
export function noticeFor(site: Site, decision: Decision, search: string): Notice | undefined {
  const { outcome, target, error } = decision;
  if (outcome === 'preflight') return { status: 204, headers: PREFLIGHT_HEADERS, body: '' };
  if (outcome === 'missing') return notFound(site, error);
  if (outcome === 'no-format' || outcome === 'no-encoding') {
    const variants = absoluteVariants(site, decision);
    return render({ status: 406, title: 'Not Acceptable', detail: NOT_ACCEPTABLE[outcome], variants }, error);
  }
  if (outcome !== 'moved' && outcome !== 'untranslated') return undefined;
  const { path, suffix } = target;
  const locale = outcome === 'moved' ? target.locale : undefined;
  const href = suffix ? suffixHref(site, path, suffix, locale) : pageHref(site, path, locale);
  return { status: outcome === 'moved' ? 308 : 307, headers: { location: href + search }, body: '' };
}
