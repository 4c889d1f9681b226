import type { ReactNode } from 'react';
import type { Page } from 'next-negotiate/server';
import { Panel } from '../chrome/panel';
import { labelsFor } from '../labels';
import type { Language } from '../tree';
import { ContentsList } from './contents-list';

/** The home page has no table of contents, nor has a page with one heading. */
export function entriesOf({ headings, nav }: Page): Page['headings'] {
  const entries = headings.filter(({ depth, text }) => (depth === 2 || depth === 3) && text !== '');
  return nav.id !== '/' && entries.length > 1 ? entries : [];
}

export function Contents({ page, reader }: { page: Page; reader: Language }): ReactNode {
  const entries = entriesOf(page);
  if (entries.length === 0) return null;
  const label = labelsFor(reader).contents;
  return (
    <Panel id="site-contents" className="panel contents" aria-label={label}>
      <p>{label}</p>
      <div lang={page.language.tag} dir={page.language.dir}>
        <ContentsList entries={entries} />
      </div>
    </Panel>
  );
}
