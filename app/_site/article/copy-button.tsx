'use client';

import { useEffect, useState, type MouseEvent, type ReactNode } from 'react';
import { Icon } from '../icon';

interface Props {
  label: string;
  copied: string;
  failed: string;
}

async function copy(button: HTMLElement): Promise<void> {
  return navigator.clipboard.writeText(button.parentElement!.querySelector('pre')!.textContent);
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
      <span className="sr-only" role="status">
        {outcome && messages[outcome]}
      </span>
    </>
  );
}
