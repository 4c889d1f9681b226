/** A fenced block, a code span, maths, an escape, or else a footnote's label. The first four are passed over. */
const TOKEN =
  /^[ \t>]*(?:(?:[-*]|\d+[.)]|\[\^\w+\]:) +)*(`{3,}(?=[^`\n]*$)|~{3,}|\$\$(?=$))[^]*?^[ \t>]*\1$|\\[^]|(`+)(?!`).*?(?<!`)\2(?!`)|\$[^$\n]+\$|\[\^([^\s\]]+)\]/gm;

/** Gives a function that numbers the footnotes of each markdown text on from those of the last, so that they can be joined. */
export function createRenumbering(): (markdown: string) => string {
  let count = 0;
  return (markdown) => {
    if (!markdown.includes('[^')) return markdown;
    const labels = new Map<string, string>();
    const renumber = (label: string): string => labels.get(label) ?? labels.set(label, `[^${++count}]`).get(label)!;
    return markdown.replace(TOKEN, (token, fence, _ticks, label) => {
      // A note may open with a block of code.
      if (fence) return token.replace(/^\[\^(\w+)\]/, (_: string, first: string) => renumber(first));
      return label ? renumber(label) : token;
    });
  };
}
