import type { Element, ElementContent, Parents } from 'hast';
import { POINTER_LINK_TEXT, pointerWords } from '../../formats/pointer.js';
import { elementsOf, has } from '../../html/tree.js';
import { warning, type Finding } from './finding.js';
import type { Subject } from './subject.js';

function defaultPointer({ labels, llmsUrl }: Subject): Element {
  const { before, after } = pointerWords(labels);
  const text = (value: string): ElementContent => ({ type: 'text', value });
  const link: Element = {
    type: 'element',
    tagName: 'a',
    properties: { href: llmsUrl },
    children: [text(POINTER_LINK_TEXT)],
  };
  return { type: 'element', tagName: 'p', properties: {}, children: [text(before), link, text(after)] };
}

/** The children among which `element` stands. */
function siblingsOf(element: Element, root: Parents): unknown[] {
  return [root, ...elementsOf(root)].find((parent) => parent.children.includes(element))!.children;
}

/**
 * Moves the page's pointer to llms.txt under the title, where the text formats have it. A page without one gets the
 * default sentence, so that a format whose pointer says something else is still caught.
 */
export function placePointer(subject: Subject): Finding[] {
  const { content, shown } = subject.page;
  if (subject.llmsUrl === undefined) return [];
  const own = elementsOf(content).find((element) => has(element, 'dataLlmsPointer'));
  if (own) siblingsOf(own, content).splice(siblingsOf(own, content).indexOf(own), 1);
  const title = elementsOf(content).find((element) => element.tagName === 'h1');
  const siblings = title ? siblingsOf(title, content) : (content.children as unknown[]);
  siblings.splice(siblings.indexOf(title) + 1, 0, own ?? defaultPointer(subject));
  if (own || shown.links.some((link) => subject.urlKey(link.url) === subject.urlKey(subject.llmsUrl!))) return [];
  const message = 'the text formats point to llms.txt, and the page does not';
  return [warning('drift', 'html', message, 'Render <AgentPointer page={page} /> under the title.')];
}
