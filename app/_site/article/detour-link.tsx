'use client';

import type { ComponentProps, MouseEvent, ReactNode } from 'react';

/** A link in a page's text has the same `href` in every format. A click leads to `detour`, in the reader's interface. */
export function DetourLink({ detour, ...props }: ComponentProps<'a'> & { detour: string }): ReactNode {
  function onClick(event: MouseEvent): void {
    if (event.ctrlKey || event.metaKey || event.shiftKey || event.altKey || props.target) return;
    event.preventDefault();
    location.assign(detour);
  }
  return <a {...props} onClick={onClick} />;
}
