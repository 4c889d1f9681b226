import type { ReactNode } from 'react';
import '../styles/theme.css';
import '../styles/base.css';
import '../styles/chrome.css';
import '../styles/layout.css';
import '../styles/article.css';
import '../styles/prose.css';
import '../styles/components.css';
import '../styles/code.css';
import '../styles/search.css';
import { SHORTCUT_SCRIPT } from '../search/shortcut';
import type { Language } from '../tree';
import { THEME_SCRIPT } from './theme';

export function Document({ language, children }: { language: Language; children: ReactNode }): ReactNode {
  return (
    // The theme script sets an attribute here before React hydrates.
    <html lang={language.tag} dir={language.dir} suppressHydrationWarning>
      <head>
        <script dangerouslySetInnerHTML={{ __html: THEME_SCRIPT }} />
        <script dangerouslySetInnerHTML={{ __html: SHORTCUT_SCRIPT }} />
      </head>
      <body>{children}</body>
    </html>
  );
}
