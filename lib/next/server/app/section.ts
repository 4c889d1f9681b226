import { textOf, variantBodyOf, type VariantBody, type Variants } from '../../../derive/variants.js';
import { cutSection, SECTION_PARAMETER, sectionUrl, TOP, withoutSection } from '../../../formats/section.js';
import { formatOf } from '../../../http/formats.js';
import type { HeaderMap } from '../../../http/headers.js';
import { resolveTarget } from '../../../http/target.js';
import { publicUrl } from '../../../http/urls.js';
import type { Store } from '../../../store/read.js';
import { stateOf } from './state.js';

/** A link's destination that has no query, and its fragment. */
const DESTINATION = /(?<=\]\()([^\s()<>?#]+)(?:#([^\s()<>]+))?(?=\))/g;

/** Turns links to the site's pages into links to the markdown of the sections that they lead to. */
function linkToSections(store: Store, markdown: string, base: URL): string {
  return markdown.replace(DESTINATION, (link, page: string, fragment: string = TOP) => {
    const href = stateOf(store).map.withSuffix(page, base, formatOf('markdown').suffix);
    const id = new URLSearchParams(`id=${fragment}`).get('id')!;
    return href ? sectionUrl(href.startsWith('/') ? publicUrl(store.index.site.origin + href) : href, id) : link;
  });
}

/** The section that the query of `href` names. */
export function sectionAt(href: string): string | undefined {
  return href.includes('?')
    ? new URL(href, 'http://localhost').searchParams.getAll(SECTION_PARAMETER).at(-1)
    : undefined;
}

/**
 * The markdown for the page at `href`, from the `variants` that this requester may have: one section if the query names
 * one, and on the search page with links to sections. For a section, it amends `headers`.
 */
export async function markdownAt(
  store: Store,
  href: string,
  variants: Variants,
  headers: HeaderMap,
): Promise<VariantBody> {
  const body = await variants.body('markdown');
  const { site, settings } = store.index;
  if (!href.includes('?')) return body;
  const url = new URL(href, 'http://localhost');
  if (resolveTarget(site, url.pathname).path === settings.search)
    return variantBodyOf(linkToSections(store, await textOf(store, body), url), 'markdown');

  const name = sectionAt(href);
  if (!name) return body;
  const { headings } = JSON.parse(await textOf(store, await variants.body('json')));
  const section = cutSection(await textOf(store, body), headings, name);
  if (section === undefined) return body;
  if (headers.link) headers.link = withoutSection(headers.link);
  const location = headers['content-location'];
  if (location) headers['content-location'] = sectionUrl(location, name).replace(/[^ -~]+/g, encodeURI);
  return variantBodyOf(section, 'markdown');
}
