import type { Element } from 'hast';

export const CHARACTERS_PER_STEP = 16_384;

export function addText({ children }: Element, value: string): void {
  const last = children.at(-1);
  if (last?.type === 'text') last.value += value;
  else children.push({ type: 'text', value });
}

/** Only the edges of Suspense boundaries matter. */
export function addComment({ children }: Element, value: string): void {
  if (/^\/?[$&]/.test(value)) children.push({ type: 'comment', value });
}
