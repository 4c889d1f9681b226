import type { Node } from './nodes.js';

/** Shiki's marks, such as `// [!code ++:2]`: a whole comment of them, or one at the end of a comment. */
const MARKS =
  /[ \t]*(?:\{\/\*|\/[/*]|<!--|#|--|;+|%+)(?:[ \t]*\[!code [^\]\n]*\])+(?:[ \t]*(?:\*\/\}?|-->))?[ \t]*$|(?<=(?:\/[/*]|<!--|#|--).{0,200}) \[!code [^\]\n]*\]/g;
/** Expressive Code's, in the fence's first line: `del={1, 4-6}`. */
const RANGES = /(?:^|\s)(ins|del)=\{([^}]*)\}/g;

/** A block of code as a page draws it. One with inserted or deleted lines becomes a diff. */
export function asDrawn({ type, lang, meta, value = '' }: Node): Node {
  if (!value.includes('[!code ') && !/(?:ins|del)=\{/.test(meta ?? '')) return { type, lang, meta, value };
  const lines = value.split('\n');
  /** Without Shiki's marks. A line that holds nothing else is dropped. */
  const bare = lines.map((line) => (line && !line.replace(MARKS, '') ? undefined : line.replace(MARKS, '')));
  const signs = lines.map(() => ' ');
  for (const [, kind, ranges] of meta?.matchAll(RANGES) ?? [])
    for (const [, from, to = from] of ranges!.replace(/"[^"]*"/g, '').matchAll(/(\d+)(?:\s*-\s*(\d+))?/g))
      signs.fill(kind === 'ins' ? '+' : '-', Math.max(Number(from) - 1, 0), Number(to));
  lines.forEach((line, at) => {
    const [, sign, count = 1] = /\[!code ([+-])\1(?::(\d+))?\]/.exec(line.match(MARKS)?.join('') ?? '') ?? [];
    // A mark on a line of its own is for the lines below.
    const first = bare[at] ? at : at + 1;
    if (sign) signs.fill(sign, first, first + Number(count));
  });
  if (lang === 'diff' || signs.every((sign) => sign === ' '))
    return { type, lang, meta, value: bare.flatMap((line) => line ?? []).join('\n') };
  const signed = bare.flatMap((line, at) => (line === undefined ? [] : (signs[at] + line).replace(/^ $/, '')));
  const rest = `${lang ? `lang="${lang}"` : ''} ${meta?.replace(RANGES, '').trim() ?? ''}`.trim();
  return { type, lang: 'diff', meta: rest || undefined, value: signed.join('\n') };
}
