import { groupLines, lineText, text, type Node } from '../../document/nodes.js';
import { Markup } from '../code/values.js';
import { withIconWords } from '../components/cell-icons.js';
import { fromFence, includeNode } from '../dialects/includes.js';
import { splitHeadingId } from '../syntax/heading-id.js';
import { expandComponent } from './element.js';
import { expandInclude } from './include.js';
import { expandWikiLink, resolveLink, resolveMedia } from './links.js';
import { expandExpression, expandMdxElement } from './jsx.js';
import type { FileState } from './state.js';
import { expandTag, fitLine, withoutLinks } from './tag.js';

type Handler = (node: Node, file: FileState) => Node[];

const TEMPLATE_TAG = /\{\{[<%] *\/?[a-z]|\{%-? *[a-z]/i;

const leaf: Handler = (node) => [node];
const container: Handler = (node, file) => [{ ...node, children: file.expand(node.children!) }];
const line: Handler = (node, file) => [{ ...node, children: fitLine(file.expand(node.children!)) }];

const reference: Handler = ({ type, identifier, alt, children }, file) => {
  const { url = '', title } = file.definitions.get(identifier!) ?? {};
  return file.expand([{ type: type.replace('Reference', ''), url, title, alt, children }]);
};

/** Keeps footnote labels apart by file, since two files may use the same label. */
function ownFootnote(handler: Handler): Handler {
  return (node, file) => handler({ ...node, identifier: `${file.page.place.file}\n${node.identifier}` }, file);
}

/** A remark plugin's own type of node, which says what element it is. */
const named: Handler = ({ data, children = [], value }, file) => {
  const { hName: name, hProperties: props = {} } = Object(data);
  return expandTag({ type: 'tag', name, props, children: value ? [text(value)] : file.expand(children) }, file);
};

const HANDLERS: Record<string, Handler> = {
  blockquote: container,
  list: container,
  listItem: container,
  table: container,
  tableRow: container,
  tableCell: (node, file) => [{ ...node, children: fitLine(withIconWords(file.expand(node.children!), file)) }],
  emphasis: line,
  strong: line,
  delete: line,
  break: leaf,
  thematicBreak: leaf,
  inlineCode: leaf,
  math: leaf,
  inlineMath: (node) => [{ ...node, value: node.value!.replace(/^`(.*)`$/s, '$1') }],
  code(node, file) {
    const request = fromFence(node);
    if (request) return expandInclude(includeNode(request, node), file);
    return [node.lang === 'math' ? { type: 'math', value: node.value } : node];
  },
  include: expandInclude,
  wikiLink: expandWikiLink,
  link(node, file) {
    const children = withoutLinks(fitLine(file.expand(node.children!)));
    const url = resolveLink(node.url!, file);
    return url === undefined ? children : [{ ...node, url, children }];
  },
  image(node, file) {
    const url = resolveMedia(node.url!, file);
    return url ? [{ ...node, url }] : [text(node.alt ?? '')];
  },
  linkReference: reference,
  imageReference: reference,
  footnoteReference: ownFootnote(leaf),
  footnoteDefinition: ownFootnote(container),
  definition: () => [],
  mdxjsEsm: () => [],
  root: (node, file) => file.expand(node.children!),
  html: (node) => [text(node.value!)],
  mdxFlowExpression: expandExpression,
  mdxTextExpression: expandExpression,
  mdxJsxFlowElement: expandMdxElement,
  mdxJsxTextElement: expandMdxElement,
  tag: (node, file) => expandTag({ ...node, children: file.expand(node.children!) }, file),
  text(node, file) {
    if (file.source.syntax === 'markdown' && TEMPLATE_TAG.test(node.value!)) {
      const message = 'A Hugo shortcode or Liquid tag is not run: it stays in the text as written.';
      file.page.warn(message, 'Replace it with markdown, HTML or a ::: directive.');
    }
    return [node];
  },
  paragraph: (node, file) =>
    groupLines(file.expand(node.children!), (run) => (run[0]!.flow ? run : [{ ...node, children: run }])),
  heading(node, file) {
    const { id, children } = splitHeadingId(node.children!);
    return [{ ...node, props: { id }, children: fitLine(file.expand(children)) }];
  },
  directive({ name, props, children: [title, ...children] = [] }, file) {
    const titled = lineText(title!.children!) ? { title: new Markup(() => file.expand(title!.children!)) } : {};
    const content = new Markup(() => file.expand(children));
    return expandComponent({ name: name!, props: { ...props, ...titled, children: content }, flow: true }, file);
  },
};

export function expandNode(node: Node, file: FileState): Node[] {
  if (node.place) return [node];
  const { page } = file;
  const handler = HANDLERS[node.type] ?? (Object(node.data).hName && named);
  if (!handler) throw new TypeError(`"${node.type}" is not a type of markdown node`);
  page.spend(4 + (node.value?.length ?? 0) / 8);
  // A node that a rule made has no position, so it takes that of the component.
  const place = node.position ? { file: file.source.file, line: node.position.start.line } : page.place;
  return page.at(place, () => handler(node, file));
}
