import { useEffect, useState, type ReactNode, type RefObject } from 'react';
import type { FoundPage } from 'next-negotiate/search';
import type { Labels } from '../labels/en';
import type { Language } from '../tree';
import { ResultList } from './result-list';

interface Props {
  query: string;
  reader: Language;
  labels: Labels['search'];
  dialog: RefObject<HTMLDialogElement | null>;
}

/** With no `pages`, the request failed. */
interface Answer {
  query: string;
  pages?: FoundPage[];
}

const PAUSE_MS = 80;

/** The last answer stays until the next has come. */
function useAnswer(query: string, tag: string): Answer | undefined {
  const [answer, setAnswer] = useState<Answer>();
  useEffect(() => {
    if (!query) return setAnswer(undefined);
    const stop = new AbortController();
    const timer = setTimeout(async () => {
      const url = `/api/search?${new URLSearchParams({ q: query, lang: tag })}`;
      const pages = await fetch(url, { signal: stop.signal })
        .then((response) => (response.ok ? response.json() : undefined))
        .catch(() => undefined);
      if (!stop.signal.aborted) setAnswer({ query, pages });
    }, PAUSE_MS);
    return () => {
      clearTimeout(timer);
      stop.abort();
    };
  }, [query, tag]);
  return answer;
}

/** The arrows move the focus itself. Enter in the field opens the first result, or else the search page. */
function steer(event: KeyboardEvent, dialog: HTMLElement, isCurrent: boolean): void {
  // Those keys belong to an input method while it offers its candidates.
  if (event.isComposing || event.ctrlKey || event.metaKey) return;
  const stops = [...dialog.querySelectorAll<HTMLElement>('input, .results a')];
  const at = stops.indexOf(event.target as HTMLElement);
  const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (step) {
    event.preventDefault();
    stops.at((Math.max(at, 0) + step) % stops.length)!.focus();
  } else if (event.key === 'Enter' && at === 0 && isCurrent && stops[1]) {
    event.preventDefault();
    stops[1].click();
  } else if (at > 0 && (event.key.length === 1 || event.key === 'Backspace')) stops[0].focus();
}

export default function LiveResults({ query, reader, labels, dialog }: Props): ReactNode {
  const answer = useAnswer(query, reader.tag);
  const isCurrent = answer?.query === query;
  useEffect(() => {
    const element = dialog.current!;
    const listener = (event: KeyboardEvent): void => steer(event, element, isCurrent);
    element.addEventListener('keydown', listener);
    return () => element.removeEventListener('keydown', listener);
  }, [dialog, isCurrent]);

  const count = answer?.pages?.length;
  return (
    <div className="search-results">
      <p role="status" className={count || !answer ? 'sr-only' : 'search-status'}>
        {answer && (count === undefined ? labels.failed : count ? `${labels.results}: ${count}` : labels.nothing)}
      </p>
      <ResultList pages={answer?.pages ?? []} reader={reader} />
    </div>
  );
}
