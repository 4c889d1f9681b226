import type { FormatId } from '../../../http/formats.js';
import { resolveUrl } from '../../compare/urls.js';
import { canonicalsIn, LINK_HEADER, LINK_TAG, type Place } from '../../read/canonicals.js';
import { failure, warning, type MaybeProblem, type Outcome } from '../outcome.js';
import type { ProbeResponse } from '../client.js';
import { languageOf, MARKDOWN, pageOf, type AuditTarget } from '../target.js';

type Variant = [FormatId, ProbeResponse];

/** All formats of one language. */
function checkGroup(variants: Variant[], html: ProbeResponse): { canonical?: string; problems: MaybeProblem[] } {
  const page = pageOf(html);
  const problems: MaybeProblem[] = [];
  let first: [place: string, url: string] | undefined;
  // On a staging host, a relative URL stands for the same page of the public site.
  const absolute = (url: string): string => resolveUrl(url, resolveUrl(first![1], html.url) ?? html.url)?.href ?? url;
  for (const [id, { type, headers, text }] of variants) {
    const places: Place[] = canonicalsIn(id, headers.link, text, page.jsonLd.length > 0);
    if (id === 'html') places.push([LINK_TAG, page.linked('canonical')]);
    for (const [name, urls] of places) {
      const place = name === LINK_HEADER ? `${name} of ${type}` : name;
      // Search engines read another format's canonical from the Link header alone.
      if (urls.length > 1 || (urls.length === 0 && name === LINK_HEADER)) {
        const fix = 'Send exactly one `Link: <URL>; rel="canonical"` on every format, naming the HTML page.';
        problems.push(failure(`${type} names ${urls.length ? `${urls.length} canonicals` : 'no canonical'}`, fix));
      }
      for (const url of urls) {
        first ??= [place, url];
        const fix = "Give all formats of a language one canonical: its HTML's URL.";
        problems.push(
          absolute(url) !== absolute(first[1]) && failure(`${place} names ${url}, but ${first.join(' names ')}`, fix),
          !URL.canParse(url) && warning(`${place} names the relative URL ${url}`, 'Make the canonical absolute.'),
        );
      }
    }
  }
  return { canonical: first && absolute(first[1]), problems };
}

export async function checkCanonical({ client, first, formats, translations }: AuditTarget): Promise<Outcome> {
  const { canonical, problems } = checkGroup([...formats], first);
  for (const [tag, html] of translations) {
    const markdown = await client.get({ accept: MARKDOWN, 'accept-language': tag });
    const variants: Variant[] = [['html', html]];
    if (markdown.type === MARKDOWN) variants.push(['markdown', markdown]);
    const group = checkGroup(variants, html);
    const shared = canonical !== undefined && group.canonical === canonical && languageOf(html) !== languageOf(first);
    const fix = 'Give each language a canonical of its own, or search engines drop the translations.';
    problems.push(...group.problems, shared && failure(`the ${tag} page has the default language's canonical`, fix));
  }
  return { problems, note: canonical };
}
