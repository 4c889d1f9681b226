import { createRequire } from 'node:module';

type Tokenizer = typeof import('gpt-tokenizer/encoding/o200k_base');

/** Merging takes time by the square of a word's length, so longer runs are cut. */
const LONG_RUN = /(\S{500}|\s{500})/;
/** The lookbehind makes the search try each run once, and not again from each of its characters. */
const HAS_LONG_RUN = /(?<!\S)\S{500}|(?<!\s)\s{500}/;
/** In a text longer than this, only evenly spread samples that add up to this size are counted. */
const MAX_COUNTED = 200_000;
const SAMPLES = 200;

let tokenizer: Tokenizer | undefined;

function count(text: string): number {
  // Loaded on first use: a build with nothing to compile should not wait for the vocabulary.
  tokenizer ??= createRequire(import.meta.url)('gpt-tokenizer/encoding/o200k_base') as Tokenizer;
  const options = { disallowedSpecial: new Set<string>() };
  return (HAS_LONG_RUN.test(text) ? text.split(LONG_RUN) : [text]).reduce(
    (sum, part) => sum + tokenizer!.countTokens(part, options),
    0,
  );
}

/** A text's o200k_base tokens: counted, or for a very long one worked out from samples. */
export function estimateTokens(text: string): number {
  if (text.length <= MAX_COUNTED) return count(text);
  const starts = Array.from({ length: SAMPLES }, (_, index) => Math.floor((index * text.length) / SAMPLES));
  const counted = starts.reduce((sum, start) => sum + count(text.slice(start, start + MAX_COUNTED / SAMPLES)), 0);
  return Math.round((counted * text.length) / MAX_COUNTED);
}
