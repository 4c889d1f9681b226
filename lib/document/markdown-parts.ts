export interface Outline {
  headings: { offset: number; depth: number; text: string }[];
  /** The offsets of the lines that follow a blank one, outside code and maths. */
  blocks: number[];
}

/** The marks of the quotes, list items and footnotes that a line is in. */
const CONTAINERS = /^(?:[> ]|[-*+] |\d+[.)] |\[\^[^\s\]]+\]: )*/;

/** Reads markdown that `lib/formats` wrote, where each heading starts with `#` and all code is fenced. */
export function outlineOf(markdown: string): Outline {
  const outline: Outline = { headings: [], blocks: [] };
  let offset = /^---\n[^]*?\n---\n/.exec(markdown)?.[0].length ?? 0;
  let fence: string | undefined;
  for (const line of markdown.slice(offset).split('\n')) {
    const inner = line.replace(CONTAINERS, '');
    if (fence) fence = line.replace(/^[> ]*/, '') === fence ? undefined : fence;
    else if (line === '') outline.blocks.push(offset + 1);
    else {
      fence = /^(`{3,}(?!.*`)|~{3,}|\${2,}(?!.*\$))/.exec(inner)?.[0];
      const depth = /^#{1,6}(?= |$)/.exec(inner)?.[0].length;
      if (depth) outline.headings.push({ offset, depth, text: inner.slice(depth + 1) });
    }
    offset += line.length + 1;
  }
  return outline;
}

/** Parts that join to `markdown`. Each ends before a heading, or where none is in reach, after a block or a line. */
export function splitIntoParts(markdown: string, maxLength: number): string[] {
  if (markdown.length <= maxLength) return [markdown];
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
