import type { Element, ElementContent } from 'hast';
import { defaultTreeAdapter, parseFragment, Parser, type DefaultTreeAdapterMap } from 'parse5';
import type { Steps } from '../../document/pace.js';
import { checkCount, checkDepth } from '../limits.js';
import { addComment, addText, createElement } from '../tree.js';

export const CHARACTERS_PER_STEP = 16_384;
/** `<html>` and `<body>`, which the parser adds where the markup has none. */
const IMPLIED = 2;

function addChildren(parent: Element, { childNodes }: DefaultTreeAdapterMap['parentNode'], depth: number): Element {
  for (const node of childNodes) {
    if ('value' in node) addText(parent, node.value);
    else if ('data' in node) addComment(parent, node.data);
    else if ('tagName' in node) {
      checkDepth(depth - IMPLIED);
      const attributes: Record<string, string> = {};
      for (const { prefix, name, value } of node.attrs)
        attributes[(prefix ? `${prefix}:${name}` : name).toLowerCase()] = value;
      const [only] = node.childNodes;
      // The old next/image keeps the real one in a `<noscript>`, whose content is text to a browser.
      const image = node.tagName === 'noscript' && only && 'value' in only && /^<img\s[^<]*$/.test(only.value);
      const inner = image ? parseFragment(only.value) : 'content' in node ? node.content : node;
      parent.children.push(addChildren(createElement(node.tagName.toLowerCase(), attributes), inner, depth + 1));
    }
  }
  return parent;
}

/** Any text, as HTML's own algorithm parses and repairs it. */
export function* parseAny(text: string): Steps<ElementContent[]> {
  let [depth, count] = [-IMPLIED, 0];
  const treeAdapter: typeof defaultTreeAdapter = {
    ...defaultTreeAdapter,
    createElement: (...parts) => (checkCount(++count), defaultTreeAdapter.createElement(...parts)),
    onItemPush: () => checkDepth(++depth),
    onItemPop: () => void depth--,
  };
  const { tokenizer, document } = new Parser({ treeAdapter });
  for (let at = 0; at < text.length; at += CHARACTERS_PER_STEP) {
    tokenizer.write(text.slice(at, at + CHARACTERS_PER_STEP), false);
    yield;
  }
  tokenizer.write('', true);
  return addChildren(createElement(''), document, 1).children;
}
