import type { FormatId } from '../../../http/formats.js';
import { resolveUrl } from '../../compare/urls.js';
import { canonicalsIn, LINK_HEADER, LINK_TAG } from '../../read/links.js';
import { languageOf, MARKDOWN, pageOf, type Answer } from '../answer.js';
import type { Audit, Outcome } from '../target.js';

/** Checks all formats of one language, and returns the first canonical that they name. */
function checkGroup({ fail, warn }: Audit, variants: Map<FormatId, Answer>, html: Answer): string | undefined {
  const page = pageOf(html);
  let first: [place: string, url: string] | undefined;
  // On a staging host, a relative URL stands for the same page of the public site.
  const absolute = (url: string): string => resolveUrl(url, resolveUrl(first![1], html.url) ?? html.url)?.href ?? url;
  for (const [id, answer] of variants) {
    const places = canonicalsIn(id, answer, page.jsonLd.length > 0);
    if (id === 'html') places.push([LINK_TAG, page.linked('canonical')]);
    for (const [name, urls] of places) {
      const place = name === LINK_HEADER ? `${name} of ${answer.type}` : name;
      // Search engines read another format's canonical from the Link header alone.
      if (urls.length > 1 || (urls.length === 0 && name === LINK_HEADER)) {
        const fix = 'Send exactly one `Link: <URL>; rel="canonical"` on every format, naming the HTML page.';
        fail(`${answer.type} names ${urls.length ? `${urls.length} canonicals` : 'no canonical'}`, fix);
      }
      for (const url of urls) {
        first ??= [place, url];
        const fix = "Give all formats of a language one canonical: its HTML's URL.";
        if (absolute(url) !== absolute(first[1])) fail(`${place} names ${url}, but ${first.join(' names ')}`, fix);
        if (!URL.canParse(url)) warn(`${place} names the relative URL ${url}`, 'Make the canonical absolute.');
      }
    }
  }
  return first && absolute(first[1]);
}

export async function checkCanonical(audit: Audit): Promise<Outcome> {
  const canonical = checkGroup(audit, audit.formats, audit.first);
  for (const [tag, html] of audit.translations) {
    const markdown = await audit.client.get({ accept: MARKDOWN, 'accept-language': tag });
    const variants = new Map<FormatId, Answer>([['html', html]]);
    if (markdown.type === MARKDOWN) variants.set('markdown', markdown);
    const own = checkGroup(audit, variants, html);
    const fix = 'Give each language a canonical of its own, or search engines drop the translations.';
    if (own !== undefined && own === canonical && languageOf(html) !== languageOf(audit.first))
      audit.fail(`the ${tag} page has the default language's canonical`, fix);
  }
  return { note: canonical };
}
