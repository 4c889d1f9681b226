import { isUnder, type Site } from '../../http/site.js';
import { canonicalOrigin, pageHref } from '../../http/urls.js';
import { mediaTypeOf, redirectOf, type RawResponse } from '../../system/client.js';
import { decode, resolveUrl } from '../compare/urls.js';
import { readPage } from '../read/page.js';
import { requestPath, type Server } from './server.js';
import type { Subject } from './subject.js';

/** What is at a URL. With no `ids`, its fragments cannot be known. */
interface Target {
  fault?: string;
  ids?: Set<string>;
}

const MAX_REDIRECTS = 5;

/** Only a page has anchors. A film or an archive need not be downloaded to know that it is there. */
function isPage(head: Omit<RawResponse, 'body'>): boolean {
  return head.status === 200 && mediaTypeOf(head) === 'text/html';
}

/** Resolves internal links: from the pages that were checked, or else by asking the server, once for each URL. */
export class LinkCheck {
  /** By language and URL. The language is `*` for a checked page whose URL is the same in every one. */
  private readonly targets = new Map<string, Target | Promise<Target>>();

  constructor(
    private readonly site: Site,
    private readonly server: Server,
  ) {}

  /** Records a checked page, so that links to it cost no request. */
  addCheckedPage({ path, locale, record, page: { ids } }: Subject): void {
    const { site, targets } = this;
    const isTranslatable = path === record?.meta.path;
    targets.set(`${isTranslatable ? locale : '*'} ${decode(pageHref(site, path))}`, { ids });
    if (isTranslatable && site.localePrefixes)
      targets.set(`${locale} ${decode(pageHref(site, path, locale))}`, { ids });
  }

  /** What is wrong with a link. One with no language prefix is resolved in the language of the page that it is on. */
  async check(written: string, base: string, locale: string): Promise<[message: string, fix: string] | undefined> {
    const url = resolveUrl(written, base);
    if (!url) return [`${written} is not a URL`, 'Correct the link.'];
    if (!this.isInternal(url)) return;
    const href = decode(url.pathname) + url.search;
    const key = this.targets.has(`* ${href}`) ? `* ${href}` : `${locale} ${href}`;
    if (!this.targets.has(key)) this.targets.set(key, this.fetch(url, locale, MAX_REDIRECTS));
    const { fault, ids } = await this.targets.get(key)!;
    if (fault) return [`${written} ${fault}`, 'Correct the link, or add its target.'];
    // `#top` and text fragments need no element (HTML §7.4.6.3).
    const fragment = url.hash.slice(1).split(':~:')[0]!;
    if (!ids || /^(top)?$/i.test(fragment) || ids.has(fragment) || ids.has(decode(fragment))) return;
    return [`${written} names no element of its page`, "Use the heading's present id."];
  }

  /** What lies outside the base path belongs to another app. */
  private isInternal(url: URL): boolean {
    const origins = [this.site.origin, canonicalOrigin(this.site), this.server.origin];
    return origins.includes(url.origin) && isUnder(url.pathname, this.site.basePath || '/');
  }

  private async fetch(url: URL, locale: string, redirects: number): Promise<Target> {
    const response = await requestPath(this.server, url, 'text/html, */*;q=0.8', locale, { wantsBody: isPage });
    if (response instanceof Error) return { fault: `could not be fetched (${response.message})` };
    const next = redirectOf(response, url);
    if (next && redirects === 0) return { fault: 'redirects without end' };
    if (next) {
      const { fault, ids } = this.isInternal(next) ? await this.fetch(next, locale, redirects - 1) : ({} as Target);
      // A redirect with a query or fragment of its own, as to a login page, does not lead to the linked text.
      return { fault, ids: next.hash || next.search !== url.search ? undefined : ids };
    }
    if (response.status === 401 || response.status === 403) return {};
    if (response.status >= 400) return { fault: `answers ${response.status}` };
    return isPage(response) ? { ids: readPage(response.body.toString(), url.href).ids } : {};
  }
}
