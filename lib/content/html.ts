import { relative } from 'node:path';
import type { Element, ElementContent, Root } from 'hast';
import { fromHtml } from 'hast-util-from-html';
import katex from 'katex';
import { defaultHandlers, toHast, type Handlers, type State } from 'mdast-util-to-hast';
import { visit } from 'unist-util-visit';
import { isBlock, textOf, type Node, type Props } from '../document/nodes.js';
import { element, COMPONENT, EXPRESSION, FRAGMENT, MARKUP_KEY, SLOT, type ViewData } from '../document/view.js';
import { isRecord } from './code/values.js';
import { Content } from './components/use.js';
import type { PageState } from './expand/state.js';

type Handler = (state: State, node: Node, parent?: Node) => ElementContent | ElementContent[] | undefined;

const IGNORED = { dataMarkdownIgnore: '' };
const MAX_TEX = 20_000;

function convert(state: State, node: Node): ElementContent[] {
  return [state.one(node as never, undefined) ?? []].flat();
}

/** What stood on lines of its own is kept apart by a line end, so that words do not run together. */
function convertAll(state: State, nodes: Node[]): ElementContent[] {
  return nodes.flatMap((node, index) => {
    const apart = index > 0 && (node.flow || nodes[index - 1]!.flow) && !isBlock(node);
    return [...(apart ? [{ type: 'text' as const, value: '\n' }] : []), ...convert(state, node)];
  });
}

function codeData({ code, propsCode, place }: Node): ViewData | undefined {
  if (!code && !propsCode) return undefined;
  return { code, propsCode, at: `${relative('.', place!.file)}:${place!.line}` };
}

function storeProp(state: State, value: unknown): unknown {
  if (value instanceof Content) return { [MARKUP_KEY]: convertAll(state, [...value]) };
  if (Array.isArray(value)) return value.map((item) => storeProp(state, item));
  return isRecord(value)
    ? Object.fromEntries(Object.entries(value).map(([key, item]) => [key, storeProp(state, item)]))
    : value;
}

/** MathML, which needs no script, style sheet or font, with the TeX as its annotation. */
function toMathMl({ type, value = '', place }: Node, page: PageState): ElementContent {
  const displayMode = type === 'math';
  page.spend(100 + value.length * 10);
  try {
    if (value.length > MAX_TEX) throw new Error(`it is longer than ${MAX_TEX} characters`);
    const html = katex.renderToString(value, { output: 'mathml', displayMode, strict: 'ignore' });
    const [wrapper] = fromHtml(html, { fragment: true }).children as [Element];
    visit(wrapper, (node) => void delete node.position);
    return wrapper.children[0]!;
  } catch (error) {
    const reason = (error as { rawMessage?: string }).rawMessage ?? (error as Error).message;
    const fix = 'Correct the TeX. For a plain "$", write "\\$".';
    page.warn(`This maths is shown as its source: ${reason}.`, fix, place);
    const tex = [{ type: 'text' as const, value }];
    const parts = [element('mtext', {}, tex), element('annotation', { encoding: 'application/x-tex' }, tex)];
    return element('math', displayMode ? { display: 'block' } : {}, [element('semantics', {}, parts)]);
  }
}

/** A markdown node may carry the tag name and props that a rule or an HTML heading gave it. */
function withOwnProps(handler: Handler): Handler {
  return (state, node, parent) => {
    const result = handler(state, node, parent) as Element;
    if (!node.props) return result;
    return element(node.name ?? result.tagName, { ...result.properties, ...node.props }, result.children);
  };
}

function createHandlers(page: PageState): Record<string, Handler> {
  const standard = defaultHandlers as unknown as Record<string, Handler>;
  const references = new Map<Node, ReturnType<Handler>>();
  let slots = new Map<Node, number>();

  const component: Handler = (state, node) => {
    const outer = slots;
    slots = new Map();
    const children = node.children!.map((child) => {
      const converted = convert(state, child);
      return converted.length === 1 ? converted[0]! : element(FRAGMENT, {}, converted);
    });
    const props = storeProp(state, node.props) as Props;
    slots = new Map(node.children!.map((child, index) => [child, index]));
    const fallback = convertAll(state, node.meaning!);
    slots = outer;
    return element(COMPONENT, {}, children, { name: node.name!, props, fallback, ...codeData(node) });
  };

  const handlers: Record<string, Handler> = {
    ...standard,
    ...Object.fromEntries(
      ['blockquote', 'heading', 'link', 'list', 'paragraph'].map((type) => [type, withOwnProps(standard[type]!)]),
    ),
    component,
    root: (state, node) => element(FRAGMENT, {}, state.wrap(state.all(node as never))),
    runtime: (_, node) => element(EXPRESSION, {}, [], codeData(node)),
    math: (_, node) => toMathMl(node, page),
    inlineMath: (_, node) => toMathMl(node, page),
    code: withOwnProps((_, { lang, meta, value = '' }) => {
      const properties = { className: lang ? [`language-${lang}`] : undefined, dataMeta: meta || undefined };
      return element('pre', {}, [element('code', properties, [{ type: 'text', value }])]);
    }),
    tag(state, node) {
      const { name, children: given = [] } = node;
      const isRaw = /^(code|script|style|textarea|title)$/.test(name!) && given.every(({ type }) => type === 'text');
      const children = isRaw ? [{ type: 'text' as const, value: textOf(given) }] : convertAll(state, given);
      return element(name!, node.props!, children, codeData(node));
    },
    footnoteReference(state, node) {
      if (!references.has(node)) references.set(node, standard.footnoteReference!(state, node));
      return references.get(node);
    },
  };
  const orSlot =
    (handler: Handler): Handler =>
    (state, node, parent) => {
      page.spend(1);
      return slots.has(node) ? element(SLOT, {}, [], { index: slots.get(node) }) : handler(state, node, parent);
    };
  return Object.fromEntries(Object.entries(handlers).map(([type, handler]) => [type, orSlot(handler)]));
}

/** The tree that `<Content>` renders: hast, with the elements of `view.ts`. */
export function toHtmlTree(nodes: Node[], page: PageState): Root {
  const tree = toHast({ type: 'root', children: nodes } as never, {
    handlers: createHandlers(page) as Handlers,
    footnoteLabel: page.labels.footnotes,
    footnoteLabelProperties: IGNORED,
  }) as Element;
  // The heading of the footnotes and their links back are interface: markdown has neither.
  if (nodes.at(-1)?.type === 'footnoteDefinition')
    visit(tree.children.at(-1)!, 'element', ({ properties }) => {
      if ('dataFootnoteBackref' in properties) Object.assign(properties, IGNORED);
    });
  return { type: 'root', children: tree.children };
}
