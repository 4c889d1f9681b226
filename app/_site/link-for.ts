import type { Language } from './tree';

export interface PageAddress {
  href: string;
  rel?: 'nofollow';
}

/**
 * A link that keeps the reader's language, with no cookie. A page that lacks it is shown by `app/-/[reader]`, which is
 * a copy that crawlers need not follow.
 */
export function linkFor(
  { href, language }: { href: string; language: { tag: string } },
  reader: Pick<Language, 'tag' | 'segment'>,
): PageAddress {
  return language.tag === reader.tag ? { href } : { href: `/-/${reader.segment}${href}`, rel: 'nofollow' };
}
