import { labelsFor } from '../../../document/labels.js';
import { pageTree } from '../../../formats/page.js';
import { loadSheets, prepare, readDocument, type Frame } from '../../../html/index.js';
import { compareLeniently, type GradedDifference } from '../../compare/lenient.js';
import { resolveUrl, urlKeys, type UrlKey } from '../../compare/urls.js';
import { linkedAs } from '../../read/links.js';
import { splitFrontMatter } from '../../read/markdown.js';
import { articleOf, dropLineNumbers, readPage } from '../../read/page.js';
import { readConverted } from '../../read/tree.js';
import { contentOf, isOk, MARKDOWN, pageOf, type Answer } from '../answer.js';
import { CHANGING_FIX, type Audit, type Outcome } from '../target.js';

const FIX = 'Make both formats from one source. Mark what is only interface with data-markdown-ignore.';

/** A staging host's markdown links to the site's public origin, which it names as its canonical or in its headers. */
function siteUrlKeys(html: Answer, markdown: Answer): UrlKey {
  const page = pageOf(html);
  const inHeaders = [html, markdown].flatMap((answer) => linkedAs(answer, 'canonical', 'describedby'));
  const named = [...page.linked('canonical'), ...inHeaders, splitFrontMatter(markdown.text).fields?.canonical];
  const origins = named.flatMap((url) => resolveUrl(String(url ?? ''), html.url)?.origin ?? []);
  const tags = [page.head.language, ...page.linked('alternate', 'hrefLang')].map((tag) => tag?.toLowerCase());
  // A page's path is the same without what pins its format or its language.
  return urlKeys(html.url.href, [html.url.origin, ...origins], (path) => {
    const segments = path.replace(/(\/index)?\.(mdx?|html)$/, '').split('/');
    return segments.filter((segment) => !tags.includes(segment.toLowerCase())).join('/');
  });
}

/** Tries each way in which a converter may have read the page, and keeps the result with the least to report. */
async function compare({ client }: Audit, html: Answer, markdown: Answer): Promise<GradedDifference[]> {
  if (html.corrupt || markdown.corrupt) return [];
  const { href, origin, pathname } = html.url;
  const sheets = await loadSheets(html.text, href, async (url) => {
    const response = url.origin === origin ? await client.send({ accept: 'text/css' }, url) : undefined;
    return response && isOk(response, 'text/css') ? prepare(response.text) : undefined;
  });
  const urlKey = siteUrlKeys(html, markdown);
  const frame = { url: href, path: pathname, locale: 'en', labels: labelsFor } as Frame;
  const styled = readPage(html.text, href, sheets);
  dropLineNumbers(styled, markdown.text);
  const results: GradedDifference[][] = [];
  for (const page of [styled, pageOf(html)]) {
    for (const root of [page.root, articleOf(page)]) {
      const document = await readDocument(root, frame, root === page.root ? {} : { root: '*' });
      const differences = compareLeniently(page, readConverted(pageTree(document), urlKey), markdown.text, urlKey);
      if (differences.length === 0) return [];
      results.push(differences);
    }
  }
  const failures = (found: GradedDifference[]): number => found.filter(({ serious }) => serious).length;
  return results.sort((a, b) => failures(a) - failures(b) || a.length - b.length)[0]!;
}

export async function checkEquivalence(audit: Audit): Promise<Outcome> {
  const { client, main, translations, fail, warn } = audit;
  const [html, markdown] = main;
  if (!html || !markdown) return { skipped: 'it needs both HTML and markdown' };
  const found = new Map([['markdown', await compare(audit, html, markdown)]]);
  for (const [tag, translated] of translations) {
    const answer = await client.get({ accept: MARKDOWN, 'accept-language': tag });
    // Markdown that is not translated at all is the language check's to report.
    if (isOk(answer, MARKDOWN) && answer.text !== markdown.text)
      found.set(`${tag} markdown`, await compare(audit, translated, answer));
  }
  // The HTML and the markdown were fetched at different moments, so the page itself may have changed.
  if ([...found.values()].flat().length > 0 && contentOf(await client.send(html.sent)) !== contentOf(html))
    return warn('the page changes with each request, so its formats cannot be compared', CHANGING_FIX);
  for (const [subject, differences] of found)
    for (const { serious, message, html, other } of differences)
      (serious ? fail : warn)(`in the ${subject}, ${message}`, FIX, { html, other });
}
