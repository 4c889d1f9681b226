import Link from 'next/link';
import type { ReactNode } from 'react';
import type { Page } from 'next-negotiate/server';
import { labelsFor } from '../labels';
import { linkFor } from '../link-for';
import { siteMap } from '../site-map';
import { pageIn, type Language } from '../tree';

export async function Breadcrumbs({ page, reader }: { page: Page; reader: Language }): Promise<ReactNode> {
  if (page.breadcrumbs.length < 2) return null;
  const { byHref, byPath } = await siteMap();
  const labels = labelsFor(reader);
  const crumbs = page.breadcrumbs.slice(0, -1).map(({ title, href }, at) => {
    const branch = byPath.get(byHref.get(href)?.meta.path ?? '');
    if (!branch) return { title, href };
    const above = pageIn(branch, reader);
    const translated = at === 0 ? labels.home : above.meta.title;
    return { title: reader.tag === page.language.tag ? title : translated, ...linkFor(above, reader) };
  });
  return (
    <nav className="breadcrumbs" aria-label={labels.breadcrumbs}>
      <ol>
        {crumbs.map(({ title, ...link }) => (
          <li key={link.href}>
            <Link {...link}>{title}</Link>
          </li>
        ))}
        <li aria-current="page" lang={page.language.tag}>
          {page.meta.title}
        </li>
      </ol>
    </nav>
  );
}
