import { groupLines, lineOf, lineText, text, type Node, type Place } from '../../document/nodes.js';
import { Markup } from '../code/values.js';
import { withIconWords } from '../components/cell-icons.js';
import { fromFence, includeNode } from '../include/request.js';
import { splitHeadingId } from '../syntax/heading-id.js';
import { MAX_DEPTH, tooDeep } from '../syntax/limits.js';
import { expandComponent } from './component.js';
import { expandInclude } from './include.js';
import { resolveLink, resolveMedia } from './references/links.js';
import { expandExpression, expandMdxElement } from './mdx.js';
import { warn, type FileState } from './state.js';
import { expandTag, fitLine, withoutLinks } from './tag.js';
import { expandWikiLink } from './references/wiki-links.js';

type Handler = (node: Node, file: FileState, place: Place) => Node[];

const TEMPLATE_TAG = /\{\{[<%] *\/?[a-z]|\{%-? *[a-z]/i;

const nothing: Handler = () => [];
const leaf: Handler = (node) => [node];
const container: Handler = (node, file) => [{ ...node, children: file.expand(node.children!) }];
const line: Handler = (node, file) => [{ ...node, children: fitLine(file.expand(node.children!)) }];

const link: Handler = (node, file, place) => {
  const children = withoutLinks(fitLine(file.expand(node.children!)));
  const url = resolveLink(node.url!, file, place);
  return url === undefined ? children : [{ ...node, type: 'link', url, children }];
};

const image: Handler = (node, file, place) => {
  const url = resolveMedia(node.url!, file, place);
  return url ? [{ ...node, type: 'image', url }] : [text(node.alt ?? '')];
};

function defined(handler: Handler): Handler {
  return (node, file, place) => {
    const { url = '', title } = file.definitions.get(node.identifier!) ?? {};
    return handler({ type: node.type, url, title, alt: node.alt, children: node.children }, file, place);
  };
}

/** Keeps footnote labels apart by file, since two files may use the same label. */
function ownFootnote(handler: Handler): Handler {
  return (node, file, place) => handler({ ...node, identifier: `${place.file}\n${node.identifier}` }, file, place);
}

/** A remark plugin's own type of node, which says what element it is. */
const named: Handler = ({ data, children = [], value }, file, place) => {
  const { hName: name, hProperties: props = {} } = Object(data);
  return expandTag({ type: 'tag', name, props, children: value ? [text(value)] : file.expand(children) }, file, place);
};

const HANDLERS: Record<string, Handler> = {
  blockquote: container,
  list: container,
  listItem: container,
  table: container,
  tableRow: container,
  tableCell: (node, { expand, page }) => [
    { ...node, children: fitLine(withIconWords(expand(node.children!), page.labels, expand)) },
  ],
  emphasis: line,
  strong: line,
  delete: line,
  break: leaf,
  thematicBreak: leaf,
  inlineCode: leaf,
  math: leaf,
  inlineMath: (node) => [{ ...node, value: node.value!.replace(/^`(.*)`$/s, '$1') }],
  code(node, file, place) {
    const request = fromFence(node);
    if (request) return expandInclude(includeNode(request, node), file, place);
    return [node.lang === 'math' ? { type: 'math', value: node.value } : node];
  },
  include: expandInclude,
  wikiLink: expandWikiLink,
  link,
  image,
  linkReference: defined(link),
  imageReference: defined(image),
  footnoteReference: ownFootnote(leaf),
  footnoteDefinition: ownFootnote(container),
  definition: nothing,
  mdxjsEsm: nothing,
  root: (node, file) => file.expand(node.children!),
  html: (node) => [text(node.value!)],
  mdxFlowExpression: expandExpression,
  mdxTextExpression: expandExpression,
  mdxJsxFlowElement: expandMdxElement,
  mdxJsxTextElement: expandMdxElement,
  tag: (node, file, place) => expandTag({ ...node, children: file.expand(node.children!) }, file, place),
  text(node, file, place) {
    if (file.source.syntax === 'markdown' && TEMPLATE_TAG.test(node.value!)) {
      const message = 'A Hugo shortcode or Liquid tag is not run: it stays in the text as written.';
      warn(file.page, place, message, 'Replace it with markdown, HTML or a ::: directive.');
    }
    return [node];
  },
  paragraph: (node, file) =>
    groupLines(file.expand(node.children!), (run) => (run[0]!.flow ? run : [{ ...node, children: run }])),
  heading(node, file) {
    const { id, children } = splitHeadingId(node.children!);
    return [{ ...node, props: { id }, children: fitLine(file.expand(children)) }];
  },
  directive({ name, props, children: [title, ...children] = [] }, file, place) {
    const titled = lineText(title!.children!) ? { title: new Markup(() => file.expand(title!.children!)) } : {};
    const use = { name: name!, props: { ...props, ...titled }, flow: true, place };
    return expandComponent({ ...use, children: new Markup(() => file.expand(children)) }, file);
  },
};

/** Marks nodes as expanded. */
export function placed(nodes: Node[], place: Place): Node[] {
  return nodes.map((node) => (node.place ? node : { ...node, position: undefined, place }));
}

export function expandNode(node: Node, file: FileState): Node[] {
  if (node.place) return [node];
  const { page } = file;
  const outer = page.place;
  // A node that a rule made has no position, so it takes that of the component.
  const place = node.position ? { file: file.source.file, line: lineOf(node) } : outer;
  const handler = HANDLERS[node.type] ?? (Object(node.data).hName && named);
  if (!handler) throw new TypeError(`"${node.type}" is not a type of markdown node`);
  page.spend(4 + (node.value?.length ?? 0) / 8);
  // Components and imported files add nesting that the depth check of a single source cannot see.
  if (page.depth > 2 * MAX_DEPTH) throw tooDeep(place);
  page.depth++;
  page.place = place;
  try {
    return placed(handler(node, file, place), place);
  } finally {
    page.depth--;
    page.place = outer;
  }
}
