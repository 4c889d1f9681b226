import type { FormatId } from '../../../http/formats.js';
import { resolveUrl } from '../../compare/urls.js';
import { canonicalsIn } from '../../read/canonicals.js';
import { headerCanonicals } from '../../read/link-header.js';
import { failure, warning, type Outcome, type Problem } from '../outcome.js';
import type { ProbeResponse } from '../client.js';
import { languageOf, MARKDOWN, pageOf, type AuditTarget } from '../target.js';

type Statement = [place: string, url: string];

function statementsOf(id: FormatId, answer: ProbeResponse): Statement[] {
  const inHeader = headerCanonicals(answer.headers.link).map((url): Statement => [
    `the Link header of ${answer.type}`,
    url,
  ]);
  const inBody: [string, unknown][] =
    id === 'html'
      ? pageOf(answer).canonicals.map((url) => ['<link rel="canonical">', url])
      : canonicalsIn(id, answer.text);
  return [...inHeader, ...inBody.filter((statement): statement is Statement => typeof statement[1] === 'string')];
}

/** Search engines read a canonical from the Link header or from HTML, and from nowhere else. */
function checkPresence(id: FormatId, answer: ProbeResponse): Problem | false {
  const counts = [headerCanonicals(answer.headers.link).length, id === 'html' ? pageOf(answer).canonicals.length : 0];
  const most = Math.max(...counts);
  const fix = 'Send exactly one `Link: <URL>; rel="canonical"` on every format, naming the HTML page.';
  return most !== 1 && failure(`${answer.type} names ${most ? `${most} canonicals` : 'no canonical'}`, fix);
}

/** All formats of one language. */
function checkGroup(
  variants: [FormatId, ProbeResponse][],
  base: URL,
): { canonical?: string; problems: (Problem | false)[] } {
  const statements = variants.flatMap((variant) => statementsOf(...variant));
  const absolute = (url: string): string => resolveUrl(url, base)?.href ?? url;
  const [reference] = statements;
  const disagrees = ([place, url]: Statement): Problem | false =>
    absolute(url) !== absolute(reference![1]) &&
    failure(
      `${place} names ${url}, but ${reference!.join(' names ')}`,
      "Give all formats of a language one canonical: its HTML's URL.",
    );
  const relative = ([place, url]: Statement): Problem | false =>
    !URL.canParse(url) && warning(`${place} names the relative URL ${url}`, 'Make the canonical absolute.');
  return {
    canonical: reference && absolute(reference[1]),
    problems: [
      ...variants.map((variant) => checkPresence(...variant)),
      ...statements.map(disagrees),
      ...statements.map(relative),
    ],
  };
}

export async function checkCanonical({ client, first, formats, translations }: AuditTarget): Promise<Outcome> {
  const { canonical, problems } = checkGroup([...formats], client.url);
  for (const [tag, html] of translations) {
    const markdown = await client.get({ accept: MARKDOWN, 'accept-language': tag });
    const variants: [FormatId, ProbeResponse][] = [['html', html]];
    if (markdown.type === MARKDOWN) variants.push(['markdown', markdown]);
    const group = checkGroup(variants, client.url);
    const shared = canonical !== undefined && group.canonical === canonical && languageOf(html) !== languageOf(first);
    const fix = 'Give each language a canonical of its own, or search engines drop the translations.';
    problems.push(...group.problems, shared && failure(`the ${tag} page has the default language's canonical`, fix));
  }
  return { problems, note: canonical };
}
