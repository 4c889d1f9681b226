import type { Element } from 'hast';
import { labelsFor } from '../../../document/labels.js';
import { pageTree } from '../../../formats/page.js';
import { loadSheets, prepare, readDocument, type Frame } from '../../../html/index.js';
import { compareLeniently, type GradedDifference } from '../../compare/lenient.js';
import { resolveUrl, urlKeys, type UrlKey } from '../../compare/urls.js';
import { stringsIn } from '../../read/json.js';
import { parseLinkHeader } from '../../read/link-header.js';
import { parseMarkdown, splitFrontMatter } from '../../read/markdown.js';
import { articleOf, dropLineNumbers, hiddenText, readPage, shownText, targetsIn, type Page } from '../../read/page.js';
import { marksOf, readConverted, readTree } from '../../read/tree.js';
import { lettersOf, wordsOf } from '../../read/words.js';
import { CHANGING_FIX, failure, isOk, warning, type Outcome, type Problem } from '../outcome.js';
import type { AuditClient, ProbeResponse } from '../client.js';
import { contentOf, MARKDOWN, pageOf, type AuditTarget } from '../target.js';

const CSS = 'text/css';
const FIX = 'Make both formats from one source. Mark what is only interface with data-markdown-ignore.';
/** What a page draws and does not write: an alert's kind, and the language of inline code. */
const NOTATION = /(?<=^> ?)\[!\w+\]|\{:\.?[a-z][\w.+#-]{0,30}\}/gm;

function isClosed({ properties }: Element): boolean {
  return properties.ariaSelected === 'false' || properties.ariaExpanded === 'false';
}

/** A staging host's markdown links to the site's public origin, which it names as its canonical or in its headers. */
function siteUrlKeys(html: ProbeResponse, markdown: ProbeResponse): UrlKey {
  const page = pageOf(html);
  const inHeaders = [html, markdown].flatMap(({ headers }) => parseLinkHeader(headers.link));
  const own = inHeaders.filter(({ rels }) => rels.some((rel) => /^(canonical|describedby)$/.test(rel)));
  const named = [
    ...page.linked('canonical'),
    ...own.map(({ href }) => href),
    splitFrontMatter(markdown.text).fields?.canonical,
  ];
  const origins = named.flatMap((url) => resolveUrl(String(url ?? ''), html.url)?.origin ?? []);
  const tags = [page.head.language, ...page.linked('alternate', 'hrefLang')].map((tag) => tag?.toLowerCase());
  // A page's path is the same without what pins its format or its language.
  return urlKeys(html.url.href, [html.url.origin, ...origins], (path) =>
    path
      .replace(/(\/index)?\.(mdx?|html)$/, '')
      .split('/')
      .filter((segment) => !tags.includes(segment.toLowerCase()))
      .join('/'),
  );
}

/** Compares the markdown with what the converter reads in a page, or in its article alone. */
async function compareWith(
  page: Page,
  isArticle: boolean,
  url: URL,
  source: string,
  urlKey: UrlKey,
): Promise<GradedDifference[]> {
  const frame = { url: url.href, path: url.pathname, locale: 'en', labels: labelsFor } as Frame;
  const document = await readDocument(isArticle ? articleOf(page) : page.root, frame, isArticle ? { root: '*' } : {});
  const html = { ...readConverted(pageTree(document), urlKey), hidden: hiddenText(page.root) };
  const { fields = {}, body } = splitFrontMatter(source);
  const markdown = readTree(parseMarkdown(body.replace(NOTATION, ''), marksOf(html, 'maths').length > 0), urlKey);
  // Another converter need not write what ours adds, such as a title from the head or "Yes" for a tick.
  const shown = shownText(page.root);
  const words = new Set(wordsOf(shown));
  for (const token of html.tokens) token.optional ||= !words.has(token.key);
  const titles = [page.head.title, page.head.description, fields.title];
  return compareLeniently(html, markdown, {
    shown: lettersOf([shown, html.text, ...titles].join('')),
    stated: lettersOf([...stringsIn(fields), markdown.text].join('')),
    closed: new Set(page.elements.filter(isClosed).map((label) => lettersOf(shownText(label)))),
    links: new Set([url.href, ...targetsIn(page.root)].map(urlKey)),
  });
}

/** Tries each way in which a converter may have read the page, and keeps the result with the least to report. */
async function compare(
  client: AuditClient,
  html: ProbeResponse,
  markdown: ProbeResponse,
  subject: string,
): Promise<Problem[]> {
  if (html.corrupt || markdown.corrupt) return [];
  const sheets = await loadSheets(html.text, html.url.href, async (url) => {
    const response = url.origin === html.url.origin ? await client.send({ accept: CSS }, url) : undefined;
    return response && isOk(response, CSS) ? prepare(response.text) : undefined;
  });
  const urlKey = siteUrlKeys(html, markdown);
  const results: GradedDifference[][] = [];
  const styled = readPage(html.text, html.url.href, sheets);
  dropLineNumbers(styled, markdown.text);
  for (const page of [styled, pageOf(html)])
    for (const isArticle of [false, true])
      if (results.at(-1)?.length !== 0)
        results.push(await compareWith(page, isArticle, html.url, markdown.text, urlKey));
  const failures = (found: GradedDifference[]): number => found.filter(({ serious }) => serious).length;
  const [best] = results.sort((a, b) => failures(a) - failures(b) || a.length - b.length);
  return best!.map(({ serious, message, html, other }) => ({
    ...(serious ? failure : warning)(`in the ${subject}, ${message}`, FIX),
    html,
    other,
  }));
}

export async function checkEquivalence({ client, formats, translations }: AuditTarget): Promise<Outcome> {
  const [html, markdown] = [formats.get('html'), formats.get('markdown')];
  if (!html || !markdown) return { skipped: 'it needs both HTML and markdown' };
  const problems = await compare(client, html, markdown, 'markdown');
  for (const [tag, translated] of translations) {
    const answer = await client.get({ accept: MARKDOWN, 'accept-language': tag });
    // Markdown that is not translated at all is the language check's to report.
    if (isOk(answer, MARKDOWN) && answer.text !== markdown.text)
      problems.push(...(await compare(client, translated, answer, `${tag} markdown`)));
  }
  // The HTML and the markdown were fetched at different moments, so the page itself may have changed.
  if (problems.length > 0 && contentOf(await client.send(html.sent)) !== contentOf(html)) {
    return {
      problems: [warning('the page changes with each request, so its formats cannot be compared', CHANGING_FIX)],
    };
  }
  return { problems };
}
