import { ancestorsOf } from '../document/meta.js';
import type { Labels, Breadcrumb, PageMeta } from '../document/types.js';
import { isUnder, settingsFor, type Addressing, type PathRule } from '../http/site.js';
import type { Nav } from './types.js';

export interface ListedMeta extends PageMeta {
  /** Its URL's whole path, where that does not follow from `path` and `locale`. */
  address?: string;
  /** The page is only a form or an error page, so llms.txt lists it under "Optional". */
  optional?: boolean;
  /** The page has not been read, and its title is made from its path. */
  isUnread?: boolean;
}

/** What the indexes know of a page in one language. */
export interface Entry {
  meta: ListedMeta;
  nav?: Nav;
  /** A generated listing. */
  listing?: boolean;
  /** A page of the app's that has no source. */
  own?: boolean;
}

function timeOf({ published, modified }: PageMeta): number {
  const time = Date.parse(published ?? modified ?? '');
  return Number.isNaN(time) ? -Infinity : time;
}

export function newestFirst(a: PageMeta, b: PageMeta): number {
  return timeOf(b) - timeOf(a) || (a.path < b.path ? -1 : 1);
}

const collator = new Intl.Collator('en', { numeric: true });

/** Puts `2` before `10`. */
export function compareNames(a: string, b: string): number {
  return collator.compare(a, b) || (a < b ? -1 : Number(a > b));
}

/** The site's one order: the home page, the sources as their authors order them, and then other pages by path. */
export function inReadingOrder(...pages: [Pick<Entry, 'meta' | 'nav'>, Pick<Entry, 'meta' | 'nav'>]): number {
  const [a, b] = pages.map(({ meta, nav }) => nav?.position ?? (meta.path === '/' ? -1 : Infinity));
  return a! - b! || compareNames(pages[0].meta.path, pages[1].meta.path);
}

/** Every page of the site, by path and language. */
export class Catalog<Page extends Entry = Entry> {
  readonly pages: Page[] = [];
  private readonly byPath = new Map<string, Map<string, Page>>();
  private readonly locales: string[];

  constructor(
    readonly addressing: Addressing,
    private readonly rules: PathRule[],
  ) {
    this.locales = Object.keys(addressing.locales);
  }

  add(page: Page): void {
    const { path, locale } = page.meta;
    this.byPath.set(path, (this.byPath.get(path) ?? new Map()).set(locale, page));
    this.pages.push(page);
  }

  get(path: string, locale: string): Page | undefined {
    return this.byPath.get(path)?.get(locale);
  }

  paths(): string[] {
    return [...this.byPath.keys()].sort();
  }

  translations(path: string): string[] {
    return this.locales.filter((locale) => this.get(path, locale));
  }

  /** The page in `locale`, or else in the first of the site's languages that it has. */
  nearest(path: string, locale: string): Page | undefined {
    return this.get(path, locale) ?? this.get(path, this.translations(path)[0] ?? locale);
  }

  isPublic(path: string): boolean {
    return !settingsFor(this.rules, path).private;
  }

  /** Whether indexes and listings may name a page. One that is unlisted is still public. */
  isListed({ path, unlisted }: PageMeta): boolean {
    return !unlisted && this.isPublic(path);
  }

  /** The listed pages below `prefix`, in order, without the generated listings. */
  list(prefix: string, locale: string): PageMeta[] {
    return [...this.byPath.keys()]
      .filter((path) => path !== prefix && isUnder(path, prefix) && this.isPublic(path))
      .map((path) => this.nearest(path, locale)!)
      .sort(inReadingOrder)
      .flatMap((page) => (page.listing || page.meta.unlisted ? [] : page.meta));
  }

  breadcrumbs(meta: PageMeta, labels: Labels): Breadcrumb[] {
    const above = ancestorsOf(meta.path).filter((path) => this.isPublic(path));
    return [...above, meta.path].flatMap((path) => {
      const page = this.nearest(path, meta.locale)?.meta;
      // A home page that is not in the store is the app's own.
      if (path === '/') return { title: labels.home, path, locale: page?.locale ?? this.addressing.defaultLocale };
      return page && (!page.unlisted || path === meta.path) ? { title: page.title, path, locale: page.locale } : [];
    });
  }

  /** A value for each page, by path and language. */
  tabulate<Value>(valueOf: (page: Page) => Value): Record<string, Record<string, Value>> {
    const ofPath = (path: string): Record<string, Value> =>
      Object.fromEntries(this.translations(path).map((locale) => [locale, valueOf(this.get(path, locale)!)]));
    return Object.fromEntries(this.paths().map((path) => [path, ofPath(path)]));
  }
}
