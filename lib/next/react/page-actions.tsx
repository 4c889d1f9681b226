'use client';

import { usePathname } from 'next/navigation.js';
import { useEffect, useState, type ReactNode } from 'react';

export interface PageActionsProps {
  /** The absolute URL of the page's markdown. Default: that of the page in the address bar. */
  url?: string;
  /** Whether anyone may read the page. Default: the browser finds out, with two HEAD requests. */
  isPublic?: boolean;
  /** In `prompt`, which is what the assistant is told, `{url}` stands for the page's URL. */
  labels?: Partial<Record<'copy' | 'copied' | 'failed' | 'chatgpt' | 'claude', ReactNode> & { prompt: string }>;
  className?: string;
}

const LABELS = {
  copy: 'Copy as markdown',
  copied: 'Copied',
  failed: 'Could not copy',
  chatgpt: 'Open in ChatGPT',
  claude: 'Open in Claude',
  prompt: 'Read {url} and then answer my questions about it.',
};

const ASSISTANTS = [
  ['chatgpt', 'https://chatgpt.com/?q='],
  ['claude', 'https://claude.ai/new?q='],
] as const;

const STATUS_MS = 2000;

/** The markdown's URL on the origin that the reader has credentials for. */
function markdownUrl(given: string | undefined): URL {
  const url = new URL(location.href);
  url.hash = '';
  if (given) {
    const { pathname, search } = new URL(given, url);
    return Object.assign(url, { pathname, search });
  }
  const path = url.pathname.replace(/\/$/, '');
  // Next replaces this value while bundling.
  url.pathname = path === (process.env.__NEXT_ROUTER_BASEPATH || '') ? `${path}/index.md` : `${path}.md`;
  return url;
}

/** Fetches markdown. Redirects are not followed, since they may lead to another page, such as a login form. */
async function fetchMarkdown(url: URL, init?: RequestInit): Promise<Response> {
  const response = await fetch(url, { ...init, redirect: 'manual' });
  if (response.ok && response.headers.get('content-type')?.startsWith('text/markdown')) return response;
  throw new Error(`${url} answered ${response.status}, and not with markdown.`);
}

async function copy(url: URL): Promise<void> {
  const { clipboard } = navigator;
  const text = fetchMarkdown(url).then(async (response) => new Blob([await response.text()], { type: 'text/plain' }));
  // Safari allows a write only during the click, so the clipboard is handed the pending download.
  const write = async (): Promise<void> => clipboard.write([new ClipboardItem({ 'text/plain': text })]);
  await Promise.all([text, write()]);
}

/** The URL to hand to an assistant, if an anonymous request for it gets what the reader has. A query may hold a secret. */
async function findPublicUrl(given: string | undefined, isPublic: boolean | undefined): Promise<string | undefined> {
  const own = markdownUrl(given);
  const bare = new URL(own.origin + own.pathname);
  if (isPublic) return bare.href;
  const etagOf = async (url: URL, credentials: RequestCredentials): Promise<string | null> =>
    (await fetchMarkdown(url, { method: 'HEAD', cache: 'no-store', credentials })).headers.get('etag');
  const anonymous = await etagOf(bare, 'omit');
  return anonymous && anonymous === (await etagOf(own, 'same-origin')) ? (given ?? bare.href) : undefined;
}

function Links({ url, labels }: { url: string; labels: PageActionsProps['labels'] }): ReactNode {
  // OpenAI's reader is reported to refuse `text/markdown`, so it gets the page's own URL.
  const urls = { chatgpt: url.replace(/(?:(\/)index)?\.md(?=\?|$)/, '$1'), claude: url };
  const promptFor = (name: keyof typeof urls): string =>
    encodeURIComponent((labels?.prompt ?? LABELS.prompt).replaceAll('{url}', () => urls[name]));
  return ASSISTANTS.map(([name, href]) => (
    <a key={name} href={href + promptFor(name)} target="_blank" rel="noreferrer nofollow">
      {labels?.[name] ?? LABELS[name]}
    </a>
  ));
}

/** A layout outlives a navigation, so each path is checked anew. */
function CheckedLinks({ url, isPublic, labels }: PageActionsProps): ReactNode {
  const pathname = usePathname();
  const [found, setFound] = useState<{ pathname: string; url?: string }>();
  useEffect(() => {
    let isCurrent = true;
    findPublicUrl(url, isPublic)
      .catch(() => undefined)
      .then((publicUrl) => isCurrent && setFound({ pathname, url: publicUrl }));
    return () => void (isCurrent = false);
  }, [pathname, url, isPublic]);
  return found?.url && found.pathname === pathname ? <Links url={found.url} labels={labels} /> : null;
}

/**
 * Renders a "Copy as markdown" button, and links that open a public page in ChatGPT and Claude. It is unstyled, and is
 * left out of the other formats.
 */
export function PageActions(props: PageActionsProps): ReactNode {
  const { url, isPublic, labels, className } = props;
  const [isHydrated, setHydrated] = useState(false);
  const [outcome, setOutcome] = useState<'copied' | 'failed'>();
  useEffect(() => setHydrated(true), []);
  useEffect(() => {
    const timer = outcome && setTimeout(setOutcome, STATUS_MS, undefined);
    return () => clearTimeout(timer);
  }, [outcome]);

  const onClick = (): void =>
    void copy(markdownUrl(url)).then(
      () => setOutcome('copied'),
      () => setOutcome('failed'),
    );
  return (
    <div className={className} data-markdown-ignore="">
      <button type="button" disabled={!isHydrated} data-state={outcome} onClick={onClick}>
        {labels?.copy ?? LABELS.copy}
      </button>
      {/* Reading the path on the server would need a Suspense boundary under `cacheComponents`. */}
      {url && isPublic ? (
        <Links url={url} labels={labels} />
      ) : (
        isHydrated && isPublic !== false && <CheckedLinks {...props} />
      )}
      <span role="status">{outcome && (labels?.[outcome] ?? LABELS[outcome])}</span>
    </div>
  );
}
