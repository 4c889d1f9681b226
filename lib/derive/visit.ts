import { titleOfPath } from '../document/meta.js';
import type { PageMeta } from '../document/types.js';
import { HtmlLimitError, peekHead } from '../html/index.js';
import type { Store } from '../store/read.js';
import { fetchPage, hrefOf } from './anonymous.js';
import { carriedFrom, FetchHtmlError, requireVerdict, routeInfoOf, type AppAnswer, type FetchHtml } from './answer.js';
import type { PageConverter } from './converter.js';
import { linksOf, redirectOf } from './links.js';
import { StyleSheetError } from './style-sheets.js';
import { tenantOf } from './tenant.js';
import { variantBodyOf, type AnonymousPage, type PageRef, type Variants } from './variants.js';

/** What an anonymous visitor got at a page's URL. */
export interface Visit {
  /** Absent if the app refused. */
  shown?: AnonymousPage;
  /** The pathnames that the page links to. */
  links?: string[];
  /** The pathname that it redirects to. */
  redirect?: string;
}

const NO_TEXT: Variants['body'] = async (format) => variantBodyOf(format === 'json' ? '{"html":""}' : '', format);

/** The page with no text: only its title, language, canonical and dates. */
export function asLink({ variants, ...rest }: AnonymousPage): AnonymousPage {
  const meta = { ...variants.meta, description: undefined, authors: [], tags: [] };
  return { ...rest, isLink: true, variants: { ...variants, meta, body: NO_TEXT } };
}

/** A link to a page that has not been read. Its title is made from its path. */
export function unreadLink(page: PageRef, locale: string): AnonymousPage {
  const { path } = page;
  const title = titleOfPath(path) ?? path;
  const meta: PageMeta = { path, locale, title, authors: [], tags: [], schemaType: 'WebPage', extra: {} };
  return { page, isLink: true, isUnread: true, variants: { meta, whole: false, body: NO_TEXT } };
}

/** The visit that got `answer`. `made` is what was made of it, if it is a page. */
export function visitOf(store: Store, page: PageRef, answer: AppAnswer, made?: Omit<AnonymousPage, 'page'>): Visit {
  const { index } = store;
  if (!made) return { redirect: redirectOf(index, answer) };
  const { variants, headers, isLink, isUnread } = made;
  const shown = { page, route: routeInfoOf(answer)?.route, variants, headers, isLink, isUnread };
  return { shown, links: linksOf(index, answer, index.site.origin + hrefOf(index.site, page), tenantOf(store)?.host) };
}

/** Requests a page anonymously. It throws if the app gives no verdict. */
export async function visitPage(
  converter: PageConverter,
  store: Store,
  fetchHtml: FetchHtml,
  wanted: PageRef,
): Promise<Visit> {
  try {
    const [page, answer] = await fetchPage(store.index, fetchHtml, wanted);
    const conversion = await converter.of(page, answer).catch((error: unknown) => {
      if (!(error instanceof StyleSheetError)) throw error;
    });
    if (conversion?.kind === 'refusal') requireVerdict(conversion);
    if (conversion) return visitOf(store, page, answer, conversion.kind === 'page' ? conversion : undefined);
    // Without its style sheets it is not known which text the page hides.
    const { language = store.index.site.defaultLocale, robots } = peekHead(answer.body.toString());
    const link = unreadLink(page, page.locale ?? language);
    return visitOf(store, page, answer, { ...link, headers: carriedFrom(answer, robots) });
  } catch (error) {
    // A page over a size limit has no other format.
    if (error instanceof HtmlLimitError || (error instanceof FetchHtmlError && error.status === 406)) return {};
    throw error;
  }
}
