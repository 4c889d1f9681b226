'use client';

import { useEffect, useState, type MouseEvent, type ReactNode } from 'react';
import { Icon } from '../icon';

interface Props {
  label: string;
  copied: string;
  failed: string;
}

/** A diff is copied as the code that it leads to. */
async function copy(button: HTMLElement): Promise<void> {
  const code = button.parentElement!.querySelector('pre')!.cloneNode(true) as HTMLElement;
  for (const line of code.querySelectorAll('.line.del')) line.replaceWith('\0');
  for (const part of code.querySelectorAll('.notation, .del')) part.remove();
  return navigator.clipboard.writeText(code.textContent.replace(/\0\n?/g, ''));
}

/** Copies the code block beside it. */
export function CopyButton({ label, ...messages }: Props): ReactNode {
  const [outcome, setOutcome] = useState<'copied' | 'failed'>();
  useEffect(() => {
    const timer = outcome && setTimeout(setOutcome, 2000, undefined);
    return () => clearTimeout(timer);
  }, [outcome]);

  const onClick = ({ currentTarget }: MouseEvent<HTMLElement>): void =>
    void copy(currentTarget).then(
      () => setOutcome('copied'),
      () => setOutcome('failed'),
    );
  return (
    <>
      <button type="button" className="needs-script icon-button copy-code" aria-label={label} onClick={onClick}>
        <Icon name={outcome ? ({ copied: 'check', failed: 'close' } as const)[outcome] : 'copy'} />
      </button>
      <span className={outcome === 'failed' ? 'copy-failed' : 'sr-only'} role="status">
        {outcome && messages[outcome]}
      </span>
    </>
  );
}
