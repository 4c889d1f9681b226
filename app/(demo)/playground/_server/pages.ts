import type { PageSummary } from 'next-negotiate/server';
import type { Branch, Tree } from '../../../_site/tree';
import { toUrl } from '../../../_site/url';

const MAX_CHOICES = 100;

/** The paths for the form's list, nearest to the root first, and the one to begin with. `?page=` takes any page. */
export function choicesOf({ root, sections }: Tree): { choices: string[]; usual: string } {
  const found: Branch[] = [root];
  for (const branch of found) found.push(...branch.children.slice(0, MAX_CHOICES - found.length));
  const choices = found.filter(({ pages }) => pages.length > 0).map(({ path }) => path);
  return { choices: choices.sort(), usual: ((sections[0] ?? root).children[0] ?? root).path };
}

/** A page's URL with no language in it. Only the default language's canonical URL is that already. */
export function openUrlOf({ canonical, language }: PageSummary, defaultTag: string): URL {
  const url = toUrl(canonical);
  if (language.tag === defaultTag) return url;
  const segments = url.pathname.split('/');
  url.pathname = segments.toSpliced(segments.indexOf(language.segment), 1).join('/');
  return url;
}
