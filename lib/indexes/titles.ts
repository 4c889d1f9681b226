import { titleOfPath } from '../document/meta.js';

/** A page whose title is the `<title>` of its HTML. */
export interface Titled {
  path: string;
  title: string;
  /** Its H1. */
  heading?: string;
}

/** These split a title at a separator, into the site's name and the page's title. */
const TEMPLATES = [/^(?<page>.+) (?:[|–—·•»/-]|::) (?<site>.+)$/, /^(?<site>.+?)(?: (?:[|–—·•»/-]|::)) (?<page>.+)$/];

function countOf(texts: string[]): Map<string, number> {
  const counts = new Map<string, number>();
  for (const text of texts) counts.set(text, (counts.get(text) ?? 0) + 1);
  return counts;
}

/** The text that at least half of the titles end or start with, as a title template adds it. */
export function findTitleTemplate(titles: string[]): { site: string; strip(title: string): string } | undefined {
  const distinct = [...new Set(titles)];
  for (const template of TEMPLATES) {
    const counts = countOf(distinct.map((title) => template.exec(title)?.groups!.site ?? title));
    const [site, count] = [...counts].sort((a, b) => b[1] - a[1])[0] ?? ['', 0];
    if (count < 2 || count * 2 < distinct.length) continue;
    const strip = (title: string): string => {
      const parts = template.exec(title)?.groups;
      return parts?.site === site ? parts.page! : title;
    };
    return { site, strip };
  }
  return undefined;
}

/** For the pages of one language: titles that do not repeat the site's name, and that tell the pages apart. */
export function distinctTitles(pages: Titled[], siteName: string): string[] {
  const template = findTitleTemplate(pages.map(({ title }) => title));
  let titles = pages.map(({ title }) => template?.strip(title) ?? title);
  const fallbacks = [({ heading }: Titled) => heading, ({ path }: Titled) => titleOfPath(path)];
  for (const fallback of fallbacks) {
    const counts = countOf(titles);
    const saysNothing = (title: string, { path }: Titled): boolean =>
      counts.get(title)! > 1 || (path !== '/' && (title === siteName || title === template?.site));
    titles = titles.map((title, at) => (saysNothing(title, pages[at]!) && fallback(pages[at]!)) || title);
  }
  return titles;
}
