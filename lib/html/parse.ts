import type { Element, Properties, Root } from 'hast';
import { Parser } from 'htmlparser2';
import type { Steps } from '../document/pace.js';
import { embeddedSheets, type PageSheets } from './css/page-sheets.js';
import { checkCount, checkDepth, checkSize, withinTime } from './limits.js';
import { essenceOf } from './scan/essence.js';
import { replayStreaming } from './streaming.js';
import { propertyName } from './tree.js';
import { applyStyles } from './visibility.js';

declare module 'hast' {
  interface RootData {
    /** Whether the page loads a script, which may draw more. */
    hasScripts?: boolean;
  }
}

const CHARACTERS_PER_STEP = 16_384;

/** Every value stays a string, which `attribute` in tree.ts allows for. */
function propertiesOf(attributes: Record<string, string>): Properties {
  const properties: Properties = {};
  for (const name in attributes) properties[propertyName(name)] = attributes[name];
  return properties;
}

function createParser(root: Root): Parser {
  const open: (Root | Element)[] = [root];
  let parent: Root | Element = root;
  let count = 0;
  return new Parser({
    onopentag(tagName, attributes) {
      checkDepth(open.length);
      checkCount(++count);
      const element: Element = { type: 'element', tagName, properties: propertiesOf(attributes), children: [] };
      parent.children.push(element);
      open.push((parent = element));
    },
    onclosetag(tagName) {
      // A tag that the end of the text cuts off is closed without having been opened.
      if (parent.type !== 'element' || parent.tagName !== tagName) return;
      const first = parent.children[0];
      if (tagName === 'pre' && first?.type === 'text') first.value = first.value.replace(/^\n/, '');
      open.pop();
      parent = open.at(-1)!;
    },
    ontext(value) {
      const last = parent.children.at(-1);
      if (last?.type === 'text') last.value += value;
      else parent.children.push({ type: 'text', value });
    },
    oncomment(value) {
      // Only the edges of Suspense boundaries matter.
      if (/^\/?[$&]/.test(value)) parent.children.push({ type: 'comment', value });
    },
  });
}

function* parse(html: string, sheets: PageSheets | undefined): Steps<Root> {
  checkSize(html);
  const { markup, instructions, hasScripts = false } = yield* essenceOf(html);
  const text = markup.includes('\r') ? markup.replace(/\r\n?/g, '\n') : markup;
  const root: Root = { type: 'root', children: [], data: { hasScripts } };
  const parser = createParser(root);
  for (let at = 0; at < text.length; at += CHARACTERS_PER_STEP) {
    parser.write(text.slice(at, at + CHARACTERS_PER_STEP));
    yield;
  }
  parser.end();
  replayStreaming(root, instructions);
  yield* applyStyles(root, sheets ?? embeddedSheets(html));
  return root;
}

/**
 * A page's tree once its streamed parts are in place and its style sheets are applied. Without `sheets`, those are the
 * ones that the HTML holds. The tree has no scripts but JSON-LD.
 */
export function parseHtml(html: string, sheets?: PageSheets): Promise<Root> {
  return withinTime(parse(html, sheets));
}
