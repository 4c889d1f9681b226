import type { Page } from 'next-negotiate/server';
import { ask } from './ask';
import { toUrl } from '../../../_site/url';

export interface Size {
  type: string;
  wireBytes: number;
  /** By the o200k_base tokenizer, over the whole decoded body. */
  tokens: number;
  /** Whether `tokens` was scaled up from the start of a long body. */
  estimated: boolean;
}

const MAX_COUNTED = 200_000;
const MAX_KEPT = 200;

const kept = new Map<string, Promise<Size[]>>();

async function measure(url: string, type: string, encoding: string): Promise<Size> {
  const { status, wireBytes, text } = await ask(toUrl(url), { 'accept-encoding': encoding });
  if (status !== 200) throw new Error(`${url} answered ${status}`);
  const { countTokens } = await import('gpt-tokenizer/encoding/o200k_base');
  const counted = countTokens(text.slice(0, MAX_COUNTED), { disallowedSpecial: new Set() });
  const scale = Math.max(1, text.length / MAX_COUNTED);
  return { type, wireBytes, tokens: Math.round(counted * scale), estimated: scale > 1 };
}

/** Each format of a page, asked for in one encoding, largest first. A build's figures never change, so they are kept. */
export function sizesOf({ canonical, formats }: Page, encoding: string): Promise<Size[]> {
  const key = `${encoding} ${canonical}`;
  if (kept.has(key) && process.env.NODE_ENV !== 'development') return kept.get(key)!;
  const sizes = Promise.all(formats.map(({ url, type }) => measure(url, type, encoding))).then((all) =>
    all.sort((a, b) => b.tokens - a.tokens),
  );
  sizes.catch(() => kept.delete(key));
  if (kept.size >= MAX_KEPT) kept.delete(kept.keys().next().value!);
  kept.set(key, sizes);
  return sizes;
}
