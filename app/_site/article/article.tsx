import type { ReactNode } from 'react';
import { AgentPointer, Content, type Page } from 'next-negotiate/server';
import type { Language } from '../tree';
import { Byline } from './byline';
import { Cover } from './cover';
import { elementsFor } from './elements';
import { Toolbar } from './toolbar';

/** All that is in here and not marked `data-markdown-ignore` must be in the markdown too: `next-negotiate check`. */
export async function Article({ page, reader }: { page: Page; reader: Language }): Promise<ReactNode> {
  const { title, description } = page.meta;
  const isHome = page.nav.id === '/';
  return (
    <article lang={page.language.tag} dir={page.language.dir}>
      <header className="article-header">
        <h1 id={page.titleId}>{title}</h1>
        <div data-markdown-ignore="">
          {description && <p className="lede">{description}</p>}
          <Byline page={page} />
          {!isHome && <Toolbar page={page} reader={reader} />}
          <Cover page={page} />
        </div>
        <AgentPointer page={page} />
      </header>
      <div className="prose">
        <Content page={page} components={await elementsFor(page, reader)} />
      </div>
      {isHome && <Toolbar page={page} reader={reader} />}
    </article>
  );
}
