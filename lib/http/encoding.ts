import { parseList, type HeaderValue } from './list.js';

/** In the order that settles a tie. */
export const CODINGS = ['br', 'zstd', 'gzip', 'deflate', 'identity'] as const;

export type Coding = (typeof CODINGS)[number];

const TOKEN = /^[\w!#$%&'*+.^`|~-]+$/;

/** Makes a function that gives a coding's weight, if it is named. Of two the lower counts, so that a refusal holds. */
export function weightsIn(header: HeaderValue): (name: string) => number | undefined {
  const members = parseList(header, TOKEN);
  return (name) => {
    const named = members.filter((member) => (member.value === 'x-gzip' ? 'gzip' : member.value) === name);
    return named.length === 0 ? undefined : named.reduce((lowest, member) => Math.min(lowest, member.q), 1);
  };
}

/** Every offered coding with its weight, best first (RFC 9110 §12.5.3). */
export function scoreCodings(
  header: HeaderValue,
  offered: readonly Coding[] = CODINGS,
): { coding: Coding; q: number }[] {
  const weightOf = weightsIn(header);
  const wildcard = weightOf('*');
  return offered
    .map((coding) => {
      // An identity that the header does not cover is acceptable, but after all that it does.
      const unlisted = coding === 'identity' ? Number.MIN_VALUE : 0;
      return { coding, q: weightOf(coding) ?? wildcard ?? unlisted };
    })
    .sort((a, b) => b.q - a.q || CODINGS.indexOf(a.coding) - CODINGS.indexOf(b.coding));
}

/** The acceptable codings, best first. None means 406. */
export function rankCodings(header: HeaderValue, offered: readonly Coding[] = CODINGS): Coding[] {
  return scoreCodings(header, offered)
    .filter((score) => score.q > 0)
    .map((score) => score.coding);
}
