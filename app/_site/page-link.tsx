import Link from 'next/link';
import type { ComponentProps, ReactNode } from 'react';
import { linkFor } from './link-for';
import { labelOf, pageIn, type Branch, type Language } from './tree';

interface Props extends Omit<ComponentProps<typeof Link>, 'href'> {
  branch: Branch;
  reader: Language;
}

/** A branch's label as a link, marked with its page's language where that is not the reader's. */
export function PageLink({ branch, reader, ...props }: Props): ReactNode {
  const page = pageIn(branch, reader);
  const label = labelOf(branch, reader);
  const { tag } = page.language;
  if (tag === reader.tag)
    return (
      <Link href={page.href} {...props}>
        {label}
      </Link>
    );
  return (
    <Link
      {...linkFor(page, reader)}
      lang={branch.titles[reader.tag] ? undefined : tag}
      hrefLang={tag}
      prefetch={false}
      {...props}
    >
      <bdi>{label}</bdi>
    </Link>
  );
}
