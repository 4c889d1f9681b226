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

/** What a 404 offers in place of the page. Its URLs are absolute. */
interface Guide {
  pages: { title: string; href: string }[];
  /** llms.txt. */
  index?: string;
  /** The search page, ending in `?q=`. */
  search?: string;
}

/** A 404's words, and their language. */
export type GuideWords = Record<'language' | 'title' | 'detail' | 'nearest' | 'index' | 'search', string>;

interface Message {
  status: number;
  title: string;
  detail: string;
  /** With absolute URLs. */
  variants?: Variant[];
  /** The absolute URL of llms.txt. */
  index?: string;
}

function escapeHtml(text: string): string {
  return text.replace(/[&<>"]/g, (char) => `&#${char.charCodeAt(0)};`);
}

function linksOf(message: Message): { href: string; label: string }[] {
  const links = (message.variants ?? []).map((variant) => ({
    href: variant.href,
    label: `${variant.type}, ${variant.language}`,
  }));
  return message.index ? links.concat({ href: message.index, label: 'Index of all pages' }) : links;
}

function htmlDocument(attributes: string, title: string, detail: string, body: string): string {
  return (
    `<!doctype html>\n<html ${attributes}>\n<meta charset="utf-8">\n` +
    '<meta name="viewport" content="width=device-width">\n<meta name="color-scheme" content="light dark">\n' +
    `<title>${title}</title>\n<h1>${title}</h1>\n<p>${detail}</p>\n${body}</html>\n`
  );
}

function asHtml(message: Message): string {
  const items = linksOf(message).map((link) => `<li><a href="${escapeHtml(link.href)}">${link.label}</a></li>\n`);
  return htmlDocument(
    'lang="en"',
    `${message.status} ${message.title}`,
    message.detail,
    `<ul>\n${items.join('')}</ul>\n`,
  );
}

function asMarkdown(message: Message): string {
  const items = linksOf(message).map((link) => `- [${link.label}](<${link.href}>)\n`);
  return `# ${message.status} ${message.title}\n\n${message.detail}\n${items.length ? '\n' : ''}${items.join('')}`;
}

function render(message: Message, format: ErrorFormat): Notice {
  const notice = (contentType: string, body: string): Notice => ({
    status: message.status,
    headers: { 'content-type': contentType },
    body,
  });
  if (format === 'html') return notice(formatOf('html').contentType, asHtml(message));
  if (format === 'markdown') return notice(formatOf('markdown').contentType, asMarkdown(message));
  if (message.status < 400) return notice('application/json', JSON.stringify({ variants: message.variants }) + '\n');
  return notice(PROBLEM_TYPE, JSON.stringify(Object.assign({ type: 'about:blank' }, message)) + '\n');
}

function absoluteVariants(site: Site, decision: Decision, query: string = ''): Variant[] {
  return variantsOf(site, decision.target.path).map((variant) => ({
    href: publicUrl(site.origin + variant.href + query),
    type: variant.type,
    language: variant.language,
  }));
}

export function notFound(site: Site, format: ErrorFormat): Notice {
  const index = site.indexes.includes('/llms.txt') ? publicUrl(site.origin + site.basePath + '/llms.txt') : undefined;
  return render({ status: 404, title: 'Not Found', detail: 'There is no page at this URL.', index }, format);
}

function guideAsHtml({ pages, index, search }: Guide, words: GuideWords): string {
  const link = (href: string, label: string): string => `<a href="${escapeHtml(href)}">${escapeHtml(label)}</a>`;
  const items = pages.map((page) => `<li>${link(page.href, page.title)}</li>\n`).join('');
  const body =
    (items && `<h2>${words.nearest}</h2>\n<ul>\n${items}</ul>\n`) +
    (index ? `<p>${link(index, words.index)}</p>\n` : '') +
    (search ? `<p>${words.search} ${link(search, search)}</p>\n` : '');
  const direction = /^(ar|he)\b/.test(words.language) ? ' dir="rtl"' : '';
  return htmlDocument(`lang="${words.language}"${direction}`, `404 ${words.title}`, words.detail, body);
}

function guideAsMarkdown({ pages, index, search }: Guide, words: GuideWords): string {
  const link = (href: string, label: string): string =>
    `- [${label.replace(/\s+/g, ' ').replace(/[\\`*_[\]<&~$]/g, '\\$&')}](<${href}>)`;
  const blocks = [
    `# 404 ${words.title}`,
    words.detail,
    index && link(index, words.index),
    search && `${words.search} \`${search}\``,
    pages.length > 0 && `## ${words.nearest}\n\n${pages.map((page) => link(page.href, page.title)).join('\n')}`,
  ];
  return blocks.filter(Boolean).join('\n\n') + '\n';
}

/** A 404 that links to similar pages, the index and the search page. */
export function guidedNotFound(guide: Guide, words: GuideWords, format: ErrorFormat): Notice {
  const notice = render(Object.assign({ status: 404, title: words.title, detail: words.detail }, guide), format);
  notice.headers['content-language'] = words.language;
  if (format !== 'problem') notice.body = (format === 'html' ? guideAsHtml : guideAsMarkdown)(guide, words);
  return notice;
}

/** `detail` must be plain text from the server's side, and is not fit for the HTML format. */
export function serverError(detail: string, format: Exclude<ErrorFormat, 'html'>): Notice {
  return render({ status: 500, title: 'Internal Server Error', detail }, format);
}

/** Any other failure. `title` and `detail` must be our own words. */
export function failure(status: number, title: string, detail: string, format: ErrorFormat): Notice {
  return render({ status, title, detail }, format);
}

function notAcceptable(site: Site, decision: Decision, detail: string): Notice {
  const variants = absoluteVariants(site, decision);
  return render({ status: 406, title: 'Not Acceptable', detail, variants }, decision.error);
}

/** The 300 of a `.variants` URL. `query` is the request's with its `?`, for a page that reads it. */
export function choicesNotice(site: Site, decision: Decision, query: string = ''): Notice {
  const variants = absoluteVariants(site, decision, query);
  const message = { status: 300, title: 'Multiple Choices', detail: 'This page has these variants.', variants };
  const notice = render(message, decision.error === 'problem' ? 'problem' : 'html');
  notice.headers.location = variantHref(site, decision.target.path, decision.locale, decision.format) + query;
  return notice;
}

function redirect(site: Site, decision: Decision, status: number, locale: string | undefined, search: string): Notice {
  const target = decision.target;
  const href = target.suffix
    ? suffixHref(site, target.path, target.suffix, locale)
    : pageHref(site, target.path, locale);
  return { status, headers: { location: href + search }, body: '' };
}

/** The answer for an outcome that needs nothing of a page. `search` is the request's query with its `?`, or empty. */
export function noticeFor(site: Site, decision: Decision, search: string): Notice | undefined {
  switch (decision.outcome) {
    case 'preflight':
      return { status: 204, headers: PREFLIGHT_HEADERS, body: '' };
    case 'untranslated':
      return redirect(site, decision, 307, undefined, search);
    case 'moved':
      return redirect(site, decision, 308, decision.target.locale, search);
    case 'missing':
      return notFound(site, decision.error);
    case 'no-format':
      return notAcceptable(site, decision, 'The Accept header rules out every format of this page.');
    case 'no-encoding':
      return notAcceptable(
        site,
        decision,
        'The Accept-Encoding header rules out br, zstd, gzip, deflate and identity.',
      );
    default:
      return undefined;
  }
}
