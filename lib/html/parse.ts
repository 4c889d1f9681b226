import type { Root } from 'hast';
import type { Steps } from '../document/pace.js';
import { embeddedSheets, type PageSheets } from './css/page-sheets.js';
import { checkSize, withinTime } from './limits.js';
import { parseAny } from './parser/any.js';
import { attachShadowRoots, replayStreaming } from './parser/assemble.js';
import { parseRegular } from './parser/regular.js';
import { essenceOf } from './scan/essence.js';
import { applyStyles } from './visibility.js';

declare module 'hast' {
  interface RootData {
    /** Whether the page loads a script, which may draw more. */
    hasScripts?: boolean;
  }
}

export function* parseInSteps(html: string, sheets: PageSheets | undefined): Steps<Root> {
  checkSize(html);
  const { markup, moves, hasScripts, hasShadowRoots } = yield* essenceOf(html);
  const text = markup.includes('\r') ? markup.replace(/\r\n?/g, '\n') : markup;
  const children = (yield* parseRegular(text)) ?? (yield* parseAny(text));
  const root: Root = { type: 'root', children, data: { hasScripts } };
  if (moves.length > 0) replayStreaming(root, moves);
  if (hasShadowRoots) attachShadowRoots(root);
  yield* applyStyles(root, sheets ?? embeddedSheets(html));
  return root;
}

/**
 * A page's tree once its streamed parts are in place and its style sheets are applied. Without `sheets`, those are the
 * ones that the HTML holds. The tree has no scripts but JSON-LD.
 */
export function parseHtml(html: string, sheets?: PageSheets): Promise<Root> {
  return withinTime(parseInSteps(html, sheets));
}
