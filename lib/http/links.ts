import { FORMATS, formatOf, type FormatId } from './formats.js';
import { declaredBy, translationsOf, type Site } from './site.js';
import { canonicalHref, canonicalUrl, encodePath, indexPath, publicUrl, variantHref } from './urls.js';

/** One format of a page in one language. */
export interface Variant {
  /** Root-relative. */
  href: string;
  type: string;
  language: string;
}

/** nginx's default buffer holds 4 KB of headers. This leaves room for the others, and for other code's links. */
const LINK_BUDGET = 2800;

export function variantsOf(site: Site, path: string): Variant[] {
  const inLanguage = (language: string): Variant[] =>
    FORMATS.map(({ id, mediaType }) => ({ href: variantHref(site, path, language, id), type: mediaType, language }));
  return ([] as Variant[]).concat(...translationsOf(site, path).map(inLanguage));
}

/** Writes the canonical, then `links`: absolute if they fit the budget, else relative and as many as fit. */
function fit(site: Site, path: string, locale: string, links: [href: string, parameters: string][]): string {
  // Content-Location repeats the path.
  const budget = LINK_BUDGET - encodePath(path).length;
  const canonical = declaredBy(site, path, locale).canonical ?? canonicalUrl(site, path, locale);
  const head = `<${publicUrl(canonical)}>; rel="canonical"`;
  const absolute = links.reduce((text, link) => `${text}, <${publicUrl(site.origin + link[0])}>; ${link[1]}`, head);
  if (absolute.length <= budget) return absolute;
  return links.reduce((text, link) => {
    const longer = `${text}, <${link[0]}>; ${link[1]}`;
    return longer.length <= budget ? longer : text;
  }, head);
}

/** The `Link` header of a page in one format and language. */
export function pageLinks(site: Site, path: string, locale: string, format: FormatId): string {
  const links: [string, string][] = [];
  const llms = indexPath(site, 'llms.txt', locale);
  if (site.indexes.includes(llms)) links.push([site.basePath + llms, 'rel="describedby"']);
  FORMATS.forEach((other) => {
    if (other.id === format) return;
    links.push([variantHref(site, path, locale, other.id), `rel="alternate"; type="${other.mediaType}"`]);
  });
  translationsOf(site, path).forEach((other) => {
    if (other === locale) return;
    // Search engines want hreflang to name canonical URLs; other clients want to stay in their format.
    const href = format === 'html' ? canonicalHref(site, path, other) : variantHref(site, path, other, format);
    links.push([href, `rel="alternate"; hreflang="${other}"`]);
  });
  return fit(site, path, locale, links);
}

/** The `Link` header of a 300 or 406: every variant, those in `locale` and then the HTML ones first. */
export function choiceLinks(site: Site, path: string, locale: string): string {
  const variants = variantsOf(site, path);
  const others = variants.filter((variant) => variant.language !== locale);
  const html = formatOf('html').mediaType;
  const links = variants
    .filter((variant) => variant.language === locale)
    .concat(others.filter((variant) => variant.type === html))
    .concat(others.filter((variant) => variant.type !== html))
    .map((variant): [string, string] => [
      variant.href,
      `rel="alternate"; type="${variant.type}"; hreflang="${variant.language}"`,
    ]);
  return fit(site, path, locale, links);
}
