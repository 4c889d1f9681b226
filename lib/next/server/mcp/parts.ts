import { slug } from 'github-slugger';

/** At one token a character, as in Japanese, a part still fits what clients allow a tool's result. */
export const MAX_PART_LENGTH = 20_000;

export interface Outline {
  headings: { offset: number; depth: number; text: string }[];
  /** The offsets of the lines that follow a blank one, outside code and maths. */
  blocks: number[];
}

/** Reads markdown that `lib/formats` wrote, where each heading starts with `#` and all code is fenced. */
export function outlineOf(markdown: string): Outline {
  const outline: Outline = { headings: [], blocks: [] };
  let offset = /^---\n[^]*?\n---\n/.exec(markdown)?.[0].length ?? 0;
  let fence: string | undefined;
  for (const line of markdown.slice(offset).split('\n')) {
    if (fence) fence = line === fence ? undefined : fence;
    else if (line === '') outline.blocks.push(offset + 1);
    else {
      fence = /^(`{3,}(?!.*`)|~{3,}|\${2,}(?!.*\$))/.exec(line)?.[0];
      const depth = /^#{1,6}(?= )/.exec(line)?.[0].length;
      if (depth) outline.headings.push({ offset, depth, text: line.slice(depth + 1) });
    }
    offset += line.length + 1;
  }
  return outline;
}

/** A heading's words, its markdown and its fragment all give the same key. */
function keyOf(text: string): string {
  const words = text.replace(/\]\([^\s()]*\)/g, '');
  return words.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '') || words.trim();
}

/** The heading that `name` names, by its words or its fragment, with all that is under it. */
export function sectionOf(markdown: string, name: string): string | undefined {
  const { headings } = outlineOf(markdown);
  const named = (words: string): Outline['headings'] => headings.filter(({ text }) => keyOf(text) === keyOf(words));
  const exact = headings.find(({ text }) => text === name || slug(text) === name);
  // The fragment of a heading that repeats ends in a number.
  const [, stem, repeat] = /^(.+)-(\d+)$/.exec(name) ?? [];
  const start = exact ?? named(name)[0] ?? (stem === undefined ? undefined : named(stem)[Number(repeat)]);
  if (!start) return undefined;
  const end = headings.find(({ offset, depth }) => offset > start.offset && depth <= start.depth);
  return markdown.slice(start.offset, end?.offset);
}

/** Parts that join to `markdown`. Each ends before a heading, or where none is in reach, after a block or a line. */
export function splitIntoParts(markdown: string, maxLength: number = MAX_PART_LENGTH): string[] {
  const { headings, blocks } = outlineOf(markdown);
  // The title stays with the front matter.
  const sections = headings.filter(({ depth }, at) => at > 0 || depth > 1).map(({ offset }) => offset);
  const parts: string[] = [];
  let start = 0;
  while (markdown.length - start > maxLength) {
    const limit = start + maxLength;
    const isInReach = (offset: number): boolean => offset > start && offset <= limit;
    const isFarEnough = (offset: number): boolean => isInReach(offset) && offset > start + maxLength / 4;
    const end =
      sections.findLast(isInReach) ??
      blocks.findLast(isFarEnough) ??
      [markdown.lastIndexOf('\n', limit - 1) + 1].find(isFarEnough) ??
      (markdown.codePointAt(limit - 1)! > 0xffff ? limit - 1 : limit);
    parts.push(markdown.slice(start, end));
    start = end;
  }
  return [...parts, markdown.slice(start)];
}
