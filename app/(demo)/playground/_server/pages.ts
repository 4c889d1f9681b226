import type { PageSummary } from 'next-negotiate/server';
import type { Tree } from '../../../_site/tree';
import { toUrl } from '../../../_site/url';

const MAX_CHOICES = 100;

/** The paths for the form's list, and the one to begin with: a translated article. `?page=` takes any page. */
export function choicesOf({ byPath }: Tree): { choices: string[]; usual: string } {
  const choices = [...byPath.keys()].slice(0, MAX_CHOICES);
  const articles = choices.filter((path) => byPath.get(path)!.children.length === 0);
  return { choices, usual: articles.find((path) => byPath.get(path)!.pages.length > 1) ?? articles[0] ?? '/' };
}

/** A page's URL with no language in it. Only the default language's canonical URL is that already. */
export function openUrlOf({ canonical, language }: PageSummary, defaultTag: string): URL {
  const url = toUrl(canonical);
  if (language.tag === defaultTag) return url;
  const segments = url.pathname.split('/');
  url.pathname = segments.toSpliced(segments.indexOf(language.segment), 1).join('/');
  return url;
}
