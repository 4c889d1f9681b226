import type { ReactNode } from 'react';
import { PageActions } from 'next-negotiate/client';
import type { Page } from 'next-negotiate/server';
import { Icon } from '../icon';
import { labelsFor } from '../labels';
import type { Language } from '../tree';
import { entriesOf } from './contents';

const FORMAT_NAMES: Record<string, string> = { markdown: 'Markdown', jsonld: 'JSON-LD', json: 'JSON', text: 'Text' };

export function Toolbar({ page, reader }: { page: Page; reader: Language }): ReactNode {
  const labels = labelsFor(reader);
  const others = page.formats.filter(({ format }) => format !== 'html');
  const markdown = others.find(({ format }) => format === 'markdown')!;
  const actions = {
    copy: (
      <>
        <Icon name="copy" />
        <Icon name="check" />
        <Icon name="close" />
        {labels.copyMarkdown}
      </>
    ),
    copied: labels.copied,
    failed: labels.copyFailed,
    chatgpt: labels.openIn.replace('{name}', 'ChatGPT'),
    claude: labels.openIn.replace('{name}', 'Claude'),
    prompt: labels.prompt,
  };
  return (
    <nav className="toolbar" lang={reader.tag} dir={reader.dir} aria-label={labels.formats} data-markdown-ignore="">
      <PageActions className="page-actions" url={markdown.url} isPublic={!page.private} labels={actions} />
      {entriesOf(page).length > 0 && (
        <button
          type="button"
          className="button contents-button"
          popoverTarget="site-contents"
          aria-label={labels.contents}
        >
          <Icon name="list" />
          <span>{labels.contents}</span>
        </button>
      )}
      <ul className="formats">
        {others.map(({ format, type, href }) => (
          <li key={format}>
            <a href={href} type={type} rel="alternate">
              {FORMAT_NAMES[format] ?? format}
            </a>
          </li>
        ))}
      </ul>
    </nav>
  );
}
