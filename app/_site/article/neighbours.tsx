import type { ReactNode } from 'react';
import type { Page } from 'next-negotiate/server';
import { labelsFor } from '../labels';
import { PageLink } from '../page-link';
import { siteMap } from '../site-map';
import type { Language } from '../tree';

/** The pages before and after this one in the site's order. */
export async function Neighbours({ page, reader }: { page: Page; reader: Language }): Promise<ReactNode> {
  const { byPath, neighbours } = await siteMap();
  const around = neighbours.get(byPath.get(page.meta.path)!) ?? {};
  const sides = (['previous', 'next'] as const).filter((side) => around[side]);
  if (sides.length === 0) return null;
  const labels = labelsFor(reader);
  return (
    <nav className="neighbours" aria-label={labels.readOn}>
      {sides.map((side) => (
        <p key={side} className={side}>
          <small>{labels[side]}</small> <PageLink branch={around[side]!} reader={reader} />
        </p>
      ))}
    </nav>
  );
}
