import { attribute, elementsOf, named } from '../../../html/tree.js';
import { compareForeign, type Judged } from '../../compare/foreign.js';
import { headerCanonicals } from '../../read/link-header.js';
import type { Page } from '../../read/page.js';
import { failure, isOk, warning, type Outcome, type Problem } from '../outcome.js';
import type { ProbeResponse } from '../client.js';
import { contentOf, MARKDOWN, pageOf, type AuditTarget } from '../target.js';

const FIX = 'Make both formats from one source. Mark what is only interface with data-markdown-ignore.';

/**
 * Each element that a converter may have taken for the content. On a list of articles, it is the element around them.
 */
function contentCandidates(html: ProbeResponse): Page[] {
  const own = pageOf(html);
  // A page may name its site in this header alone, and be audited at another address.
  const page = { ...own, canonicals: [...own.canonicals, ...headerCanonicals(html.headers.link)] };
  const elements = elementsOf(page.root);
  const marked = elements.find((element) => attribute(element, 'dataMarkdownRoot') !== undefined);
  const around = page.container === 'article' && (elements.find(named('main')) ?? elements.find(named('body')));
  return [page, ...[marked, around].flatMap((content) => (content ? { ...page, content } : []))];
}

/** Compares the markdown with each candidate for the content, and keeps the result with the fewest failures. */
function compare(html: ProbeResponse, markdown: ProbeResponse, subject: string): Problem[] {
  if (html.corrupt || markdown.corrupt) return [];
  const failures = (found: Judged[]): number => found.filter(({ serious }) => serious).length;
  let best: Judged[] | undefined;
  for (const page of contentCandidates(html)) {
    if (best && failures(best) === 0) break;
    const found = compareForeign(page, markdown.text, html.url);
    if (!best || failures(found) < failures(best)) best = found;
  }
  return best!.map(({ serious, message, html, other }) => ({
    ...(serious ? failure : warning)(`in the ${subject}, ${message}`, FIX),
    html,
    other,
  }));
}

export async function checkEquivalence({ client, formats, translations }: AuditTarget): Promise<Outcome> {
  const [html, markdown] = [formats.get('html'), formats.get('markdown')];
  if (!html || !markdown) return { skipped: 'it needs both HTML and markdown' };
  const problems = compare(html, markdown, 'markdown');
  for (const [tag, translated] of translations) {
    const answer = await client.get({ accept: MARKDOWN, 'accept-language': tag });
    // Markdown that is not translated at all is the language check's to report.
    if (isOk(answer, MARKDOWN) && answer.text !== markdown.text)
      problems.push(...compare(translated, answer, `${tag} markdown`));
  }
  // // The HTML and the markdown were fetched at different moments, so the page itself may have changed.
  if (problems.length > 0 && contentOf(await client.send(html.sent)) !== contentOf(html)) {
    const fix = 'Mark what changes, such as a clock, with data-markdown-ignore, or move it out of the content.';
    return { problems: [warning('the page changes with each request, so its formats cannot be compared', fix)] };
  }
  return { problems };
}
