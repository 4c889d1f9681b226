import type { ReactNode } from 'react';
import type { SiteInfo } from 'next-negotiate/server';
import { labelsFor } from '../labels';
import type { Language } from '../tree';
import { toUrl } from '../url';

export function Footer({ site, language }: { site: SiteInfo; language: Language }): ReactNode {
  return (
    <footer className="footer">
      <div className="footer-row">
        <p>
          <strong>{site.name}</strong> {site.description}
        </p>
        {site.llmsUrl && <a href={toUrl(site.llmsUrl).pathname}>llms.txt</a>}
        {site.feedUrl && <a href={toUrl(site.feedUrl).pathname}>{labelsFor(language).feed}</a>}
      </div>
    </footer>
  );
}
