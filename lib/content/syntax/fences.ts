const FENCE = /^[ \t>]{0,200}((?:[-+*]|\d{1,9}[.)]) {1,4})?(?:(`{3,200})([^`]*)|(~{3,200})(.*))$/;

export interface Line {
  text: string;
  /** The info string of the code fence that the line is part of, if any. */
  fence?: string;
  /** It opens or closes that fence. */
  isEdge: boolean;
  /** It would open a fence of the same kind, were it not inside one. */
  reopens: boolean;
}

/** Tells code from prose without parsing, and so only roughly. */
export function* linesOf(body: string, most?: number): Generator<Line> {
  let open: { marker: string; info: string; quoted: boolean } | undefined;
  for (const text of body.split('\n', most)) {
    const quoted = text.trimStart().startsWith('>');
    if (open?.quoted && !quoted) open = undefined;
    const [, bullet, ticks, afterTicks, tildes, afterTildes] = FENCE.exec(text) ?? [];
    const [marker, info] = [ticks ?? tildes, (afterTicks ?? afterTildes ?? '').trim()];
    const closes = open !== undefined && !bullet && info === '' && Boolean(marker?.startsWith(open.marker));
    const opens = open === undefined && marker !== undefined;
    const reopens = open !== undefined && info !== '' && marker === open.marker;
    if (opens) open = { marker, info, quoted };
    yield { text, fence: open?.info, isEdge: opens || closes, reopens };
    if (closes) open = undefined;
  }
}

/**
 * Finds the line of the fence that the author probably forgot to close: the first that is still open where the next one
 * starts, or where the text ends. A fence with no language closes the one before it instead, and its code is read as
 * prose. So if the last fence is left open, the answer is the fence above `fault`.
 */
export function unclosedFence(body: string, fault: number): number | undefined {
  let [line, opened, above, isBare] = [0, 0, 0, false];
  for (const { fence, isEdge, reopens } of linesOf(body)) {
    line++;
    if (reopens) return opened;
    if (isEdge) opened = opened ? 0 : line;
    else if (fence === undefined) opened = 0;
    if (isEdge && opened) [above, isBare] = [line < fault ? line : above, fence === ''];
  }
  return opened ? (isBare && above) || opened : undefined;
}

/** Docusaurus hides MDX from formatters in an `mdx-code-block` fence, which is not code. */
export function unwrapMdxBlocks(body: string): string {
  if (!body.includes('mdx-code-block')) return body;
  return Array.from(linesOf(body), ({ text, fence, isEdge }) =>
    isEdge && fence === 'mdx-code-block' ? '' : text,
  ).join('\n');
}
