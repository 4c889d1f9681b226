'use client';

import { lazy, Suspense, useEffect, useRef, useState, type MouseEvent, type ReactNode } from 'react';
import { Icon } from '../icon';
import type { Labels } from '../labels/en';
import type { Language } from '../tree';
import { SearchForm } from './form';

interface Props {
  /** The search page. */
  href: string;
  reader: Language;
  labels: Labels['search'];
}

/** Should that script fail to load, the form still leads to the search page. */
const LiveResults = lazy(() => import('./live-results').catch(() => ({ default: (): ReactNode => null })));

/** A link to the search page, which opens a dialog where scripts run. The field is there at once, so no key is lost. */
export function SearchButton({ href, reader, labels }: Props): ReactNode {
  const dialog = useRef<HTMLDialogElement>(null);
  const [query, setQuery] = useState<string>();
  const [modifier, setModifier] = useState('Ctrl');

  function show(event: MouseEvent): void {
    event.preventDefault();
    dialog.current!.showModal();
    dialog.current!.querySelector('input')!.select();
  }

  const readQuery = (): void => setQuery(dialog.current!.querySelector('input')!.value.trim());

  useEffect(() => {
    if (/Mac|iP/.test(navigator.platform)) setModifier('⌘');
    // The shortcut may have opened the dialog already, and the reader may have typed.
    if (dialog.current!.open) readQuery();
  }, []);

  function closeOnLeaving({ target, currentTarget }: MouseEvent<HTMLDialogElement>): void {
    if (target === currentTarget || (target as Element).closest('a, button')) currentTarget.close();
    // Next's router does not scroll to a fragment that is in the address bar already.
    const hash = (target as Element).closest('a')?.hash;
    if (hash === location.hash) document.getElementById(decodeURIComponent(hash.slice(1)))?.scrollIntoView();
  }

  return (
    <>
      <a
        className="icon-button search-button"
        href={href}
        aria-keyshortcuts="Control+K Meta+K"
        onClick={(event) => event.ctrlKey || event.metaKey || show(event)}
      >
        <Icon name="search" />
        <span>{labels.title}</span>
        <kbd className="needs-script" aria-hidden="true">
          {modifier} K
        </kbd>
      </a>
      <dialog
        ref={dialog}
        className="search-dialog"
        aria-label={labels.title}
        onClick={closeOnLeaving}
        suppressHydrationWarning
      >
        <SearchForm action={href} label={labels.title} onFocus={readQuery} onChange={readQuery}>
          <button type="button" className="icon-button" aria-label={labels.close}>
            <Icon name="close" />
          </button>
        </SearchForm>
        {query !== undefined && (
          <Suspense>
            <LiveResults query={query} reader={reader} labels={labels} dialog={dialog} />
          </Suspense>
        )}
      </dialog>
    </>
  );
}
