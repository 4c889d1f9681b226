import type { RootContent } from 'hast';
import { fromHtml } from 'hast-util-from-html';
import {
  BLOCK_TAGS,
  LINE_TAGS,
  OTHER_TAGS,
  VOID_TAGS,
  groupLines,
  isBlank,
  parent,
  tag,
  text,
  type Node,
} from '../../document/nodes.js';
import { fromComment, includeNode } from '../dialects/includes.js';

const KNOWN_TAGS = new Set([...BLOCK_TAGS, ...LINE_TAGS, ...OTHER_TAGS, ...VOID_TAGS]);
/** The start of `<name@example.org>`, which is a tag to the HTML parser. */
const ADDRESS = /<(?=[\w.+-]+@[\w.-]+>)/g;
const PLACEHOLDER = /<!--\uE002(\d+)-->/;

/** `List<T>` and `<your-key>` are HTML to CommonMark, but the author meant text, which a browser would hide. */
function isPlaceholder({ value }: Node, closed: Set<string>): boolean {
  const name = /^<([a-z][\w-]*)(?: [\w -]*)?>$/i.exec(value!)?.[1]?.toLowerCase();
  return name !== undefined && !KNOWN_TAGS.has(name) && !closed.has(name);
}

/** Among blocks, each node is set on a line of its own, which would split `<b>un</b>safe` in two. */
function keepTogether(run: Node[]): Node[] {
  const touches = run.some((node, index) => index > 0 && !isBlank(node) && !isBlank(run[index - 1]!));
  return touches ? [parent('paragraph', run)] : run;
}

/**
 * Turns the `html` nodes among siblings into `tag` nodes. A tag may open in one and close in another, so all are parsed
 * together, with a comment as a placeholder for each sibling between them.
 */
export function nestHtml(siblings: Node[], inLine: boolean): Node[] {
  const pieces = siblings.filter((node) => node.type === 'html');
  if (pieces.length === 0) return siblings;
  const closings = pieces.flatMap((node) => [...node.value!.matchAll(/<\/([\w-]+)/g)]);
  const closed = new Set(closings.map((match) => match[1]!.toLowerCase()));
  const nodes = siblings.map((node) =>
    inLine && node.type === 'html' && isPlaceholder(node, closed) ? text(node.value!) : node,
  );
  const source = nodes.map((node, index) =>
    node.type === 'html' ? node.value!.replace(ADDRESS, '&lt;') : `<!--\uE002${index}-->`,
  );
  const { position } = pieces[0]!;

  function convert(node: RootContent): Node[] {
    const request = node.type === 'comment' && fromComment(node.value);
    if (request) return [includeNode(request, pieces.find(({ value }) => value!.includes(node.value)) ?? {}, !inLine)];
    // In `<textarea>` and the like, and in a comment left open, a placeholder comment is parsed as text.
    if (node.type === 'text' || node.type === 'comment') {
      const parts = (node.type === 'text' ? node.value : `<!--${node.value}-->`).split(PLACEHOLDER);
      const between = (part: string): Node | Node[] => (node.type === 'text' ? text(part) : []);
      return parts.flatMap((part, index) => (index % 2 ? (nodes[Number(part)] ?? []) : between(part)));
    }
    if (node.type !== 'element') return [];
    const children = (node.content ?? node).children.flatMap(convert);
    // React fails the page for a name that it cannot render.
    if (!/^(?!menuitem$)[a-z][\w:-]*$/i.test(node.tagName)) return [text(`<${node.tagName}>`), ...children];
    return [{ ...tag(node.tagName, node.properties, children), position }];
  }
  const nested = fromHtml(source.join(inLine ? '' : '\n'), { fragment: true }).children.flatMap(convert);
  return inLine ? nested : groupLines(nested, keepTogether);
}
