import { labelsFor } from '../../../document/labels.js';
import { loadSheets, prepare } from '../../../html/index.js';
import { attribute, elementsOf, named } from '../../../html/tree.js';
import { compareThirdParty, type GradedDifference } from '../../compare/third-party.js';
import { spellOutStyles } from '../../layout/styles.js';
import { readTree } from '../../read/html.js';
import { headerCanonicals } from '../../read/link-header.js';
import { readPage, type Page } from '../../read/page.js';
import { failure, isOk, warning, type Outcome, type Problem } from '../outcome.js';
import type { AuditClient, ProbeResponse } from '../client.js';
import { contentOf, MARKDOWN, pageOf, type AuditTarget } from '../target.js';

const CSS = 'text/css';
const FIX = 'Make both formats from one source. Mark what is only interface with data-markdown-ignore.';

/** Each element that a converter may have taken for the content. On a list of articles, it is the one around them. */
function contentCandidates(html: ProbeResponse, own: Page): Page[] {
  // A page may name its site in this header alone, and be audited at another address.
  const page = { ...own, canonicals: [...own.canonicals, ...headerCanonicals(html.headers.link)] };
  const elements = elementsOf(page.root);
  const marked = elements.find((element) => attribute(element, 'dataMarkdownRoot') !== undefined);
  const around = page.container === 'article' && (elements.find(named('main')) ?? elements.find(named('body')));
  return [page, ...[marked, around].flatMap((content) => (content ? { ...page, content } : []))];
}

/** The page as a converter that follows its linked style sheets reads it. Sheets on other origins are not fetched. */
async function readStyledPage(client: AuditClient, html: ProbeResponse): Promise<Page> {
  const sheets = await loadSheets(html.text, html.url.href, async (url) => {
    const response = url.origin === html.url.origin ? await client.send({ accept: CSS }, url) : undefined;
    return response && isOk(response, CSS) ? prepare(response.text) : undefined;
  });
  const page = readPage(html.text, sheets);
  spellOutStyles(page.root, labelsFor(page.lang ?? 'en'));
  return { ...page, shown: readTree(page.root) };
}

/** Compares the markdown with each way to read the page, and keeps the result with the fewest failures. */
async function compare(
  client: AuditClient,
  html: ProbeResponse,
  markdown: ProbeResponse,
  subject: string,
): Promise<Problem[]> {
  if (html.corrupt || markdown.corrupt) return [];
  const failures = (found: GradedDifference[]): number => found.filter(({ serious }) => serious).length;
  let best: GradedDifference[] | undefined;
  const tryPage = (read: Page): void => {
    for (const page of contentCandidates(html, read)) {
      if (best && failures(best) === 0) return;
      const found = compareThirdParty(page, markdown.text, html.url);
      if (!best || failures(found) < failures(best)) best = found;
    }
  };
  tryPage(pageOf(html));
  if (failures(best!) > 0) tryPage(await readStyledPage(client, html));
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
  // // The HTML and the markdown were fetched at different moments, so the page itself may have changed.
  if (problems.length > 0 && contentOf(await client.send(html.sent)) !== contentOf(html)) {
    const fix = 'Mark what changes, such as a clock, with data-markdown-ignore, or move it out of the content.';
    return { problems: [warning('the page changes with each request, so its formats cannot be compared', fix)] };
  }
  return { problems };
}
