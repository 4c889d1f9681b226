import type { Root } from 'mdast';
import { link, parent, text, type Node } from '../document/nodes.js';
import type { Document } from '../document/types.js';
import { POINTER_LINK_TEXT, pointerWords } from './pointer.js';

/** What every text format says: the title, the pointer to llms.txt, the body. */
export function pageTree({ meta, body, labels, llmsUrl }: Document): Root {
  const title = body.heading ?? [text(meta.title.replace(/\s+/g, ' ').trim())];
  const head: Node[] = [{ type: 'heading', depth: 1, data: { hProperties: { id: body.titleId } }, children: title }];
  if (llmsUrl !== undefined) {
    const { before, after } = pointerWords(labels);
    const sentence = [text(before), link(llmsUrl, [text(POINTER_LINK_TEXT)]), text(after)];
    head.push(parent('blockquote', [parent('paragraph', sentence)]));
  }
  return parent('root', [...head, ...body.markdown.children]) as Root;
}
