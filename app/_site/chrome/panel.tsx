'use client';

import type { ComponentProps, KeyboardEvent, MouseEvent, ReactNode, ToggleEvent } from 'react';

const CURRENT = '[aria-current=page], [aria-current=true]';

function stopsIn(panel: HTMLElement): HTMLElement[] {
  const all = [...panel.querySelectorAll<HTMLElement>('a, summary')];
  return all.filter((each) => each.offsetParent && !each.matches('details:not([open]) > ul *'));
}

function closeOnLink({ target, currentTarget }: MouseEvent<HTMLElement>): void {
  if ((target as Element).closest('a')) currentTarget.togglePopover(false);
}

function takeFocus({ newState, target, currentTarget }: ToggleEvent<HTMLElement>): void {
  if (target !== currentTarget || newState !== 'open') return;
  const stops = stopsIn(currentTarget);
  (stops.find((each) => each.matches(CURRENT)) ?? stops[0])?.focus();
}

/** An open popover covers the page, so Tab goes round within it. Escape closes it. */
function keepFocus(event: KeyboardEvent<HTMLElement>): void {
  if (event.key !== 'Tab' || !event.currentTarget.matches(':popover-open')) return;
  const stops = stopsIn(event.currentTarget);
  if (event.shiftKey) stops.reverse();
  if (event.target !== stops.at(-1)) return;
  event.preventDefault();
  stops[0].focus();
}

/** `scrollIntoView` would move the page too. */
function showCurrent(panel: HTMLElement | null): void {
  const current = panel?.querySelector(CURRENT)?.getBoundingClientRect();
  if (current && current.bottom > innerHeight) panel!.scrollTop += current.top - innerHeight / 2;
}

/** A popover, which opens without JavaScript. The styles make a column of it where there is room. */
export function Panel(props: ComponentProps<'nav'>): ReactNode {
  return (
    <nav {...props} popover="auto" ref={showCurrent} onClick={closeOnLink} onToggle={takeFocus} onKeyDown={keepFocus} />
  );
}
