import type { Nodes, Root } from 'hast';
import { POINTER_LINK_TEXT } from '../../formats/pointer.js';
import { elementsOf } from '../../html/tree.js';
import type { Subject } from '../app/subject.js';
import { parseMarkdown, splitFrontMatter } from '../read/markdown.js';
import { blocksOf, wordsOf } from '../read/words.js';
import { joinKeys, wordsOfMarkdown, wordsOfText, type Words } from './words.js';

export interface Markdown {
  tree: Root;
  words: Words;
  /** The letters of each phrase that the library writes by itself, such as "Yes" for a tick. */
  supplied: Set<string>;
  /** Whether a list item or a table's row has this text and nothing else. */
  hasItem(text: string): boolean;
}

/** An image or a task list's box says something too. */
export function textIn(node: Nodes): string {
  if (node.type === 'text') return node.value;
  if (node.type === 'element' && node.tagName === 'input') return node.properties.checked ? '[x]' : '[ ]';
  if (node.type === 'element' && node.tagName === 'img') return String(node.properties.alt ?? '');
  return 'children' in node ? node.children.map(textIn).join('') : '';
}

export function readMarkdown({ labels, page }: Subject, text: string): Markdown {
  const { fields, body } = splitFrontMatter(text);
  const tree = parseMarkdown(body, true);
  const spell = (phrase: unknown): string => joinKeys(wordsOfText(String(phrase ?? '')).tokens);
  // A ticked box is `[x]`, and a progress bar a percentage.
  const supplied = new Set([...Object.values(labels), labels.selected + labels.disabled, 'x', '%'].map(spell));
  const pointer = spell(labels.pointer.replace('{link}', POINTER_LINK_TEXT));
  // The title and the description may come from the head, which the plain check looks at.
  const fromHead = [fields?.title, page.head.description].map(spell);
  const words = wordsOfMarkdown(tree);
  words.tokens = blocksOf(words.tokens).flatMap((block) => {
    const letters = joinKeys(block);
    if ((supplied.has(letters) && letters.length > 1) || fromHead.includes(letters))
      for (const token of block) token.optional = true;
    return letters === pointer ? [] : block;
  });
  const keyOf = (item: string): string => wordsOf(item.toLowerCase()).join('');
  const rows = elementsOf(tree).filter(({ tagName }) => tagName === 'li' || tagName === 'tr');
  const items = new Set(rows.map((row) => keyOf(textIn(row))));
  return { tree, words, supplied, hasItem: (item) => items.has(keyOf(item)) };
}
