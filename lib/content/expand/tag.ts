import {
  LINE_TAGS,
  OTHER_TAGS,
  VOID_TAGS,
  asLine,
  contentOf,
  isBlank,
  isBlock,
  tag,
  textOf,
  walk,
  type Node,
  type Props,
} from '../../document/nodes.js';
import { withIconWords } from '../components/cell-icons.js';
import { Content } from '../components/use.js';
import { fromTag, includeNode } from '../dialects/includes.js';
import { nestHtml } from '../syntax/raw-html.js';
import { resolveLink, resolveMedia } from './links.js';
import type { FileState } from './state.js';

const CODE_TAGS = new Set(['code', 'kbd', 'samp', 'tt']);
/** These would change the document around the article. */
const HEAD_TAGS = new Set(['base', 'head', 'link', 'meta']);
/** Markdown, unlike MDX, may come from authors who are not trusted with code. */
const ACTIVE_TAGS = new Set(['script', 'object', 'embed', 'animate', 'set']);
const ACTIVE_PROPS = /^(on|srcdoc$|formaction$|dangerously)/i;
/** React reserves these props, and would fail to render the page. */
const REACT_PROPS = /^(children|dangerouslySetInnerHTML|key|ref)$/;

/** Unwraps paragraphs, where those are the only blocks. */
export function fitLine(nodes: Node[]): Node[] {
  return nodes.every((node) => node.type === 'paragraph' || !isBlock(node)) ? asLine(nodes) : nodes;
}

/** A link may not hold another, as it does when its text is a URL. */
export function withoutLinks(nodes: Node[]): Node[] {
  walk(nodes, (node) => {
    if (node.type === 'link' || node.name === 'a') Object.assign(node, tag('span', {}, node.children));
  });
  return nodes;
}

function resolveSet(candidates: string, file: FileState): string {
  if (candidates.includes('data:')) return candidates;
  return candidates.replace(/(^\s*|,\s+)(\S*[^\s,])/g, (_, lead, url) => lead + (resolveMedia(url, file) ?? ''));
}

function resolveProp(name: string, value: unknown, file: FileState): unknown {
  if (value instanceof Content) return textOf(value);
  if (/^srcset$/i.test(name)) return resolveSet([value].flat().join(', '), file);
  if (typeof value !== 'string') return value;
  if (/^(href|xlinkhref|action)$/i.test(name)) return resolveLink(value, file);
  return name === 'src' || name === 'poster' ? resolveMedia(value, file) : value;
}

function resolveProps({ name, props = {} }: Node, file: FileState): Props {
  const entries = Object.entries(props).filter(([key, value]) => {
    const isScript = file.source.syntax === 'markdown' || (typeof value === 'string' && /^on/.test(key));
    const active = isScript && ACTIVE_PROPS.test(key);
    const fix = 'Use a client component in an .mdx file.';
    if (active) file.page.warn(`The attribute "${key}" of <${name}> is left out.`, fix);
    return !active && !REACT_PROPS.test(key) && !(name === 'textarea' && /value$/i.test(key));
  });
  return Object.fromEntries(entries.map(([key, value]) => [key, resolveProp(key, value, file)]));
}

function contentOfTag({ name, props, children = [] }: Node, file: FileState): Node[] {
  const inner = (props?.dangerouslySetInnerHTML as { __html?: unknown } | undefined)?.__html;
  if (typeof inner === 'string') {
    const isRaw = name === 'script' || name === 'style';
    return file.expand(isRaw ? [{ type: 'text', value: inner }] : nestHtml([{ type: 'html', value: inner }], false));
  }
  if (VOID_TAGS.has(name!)) return [];
  const holdsLine = LINE_TAGS.has(name!) || OTHER_TAGS.has(name!) || /^(g|h\d)$/.test(name!);
  const fitted = holdsLine ? fitLine(children) : children;
  return name === 'a' ? withoutLinks(fitted) : fitted;
}

function codeBlock(node: Node, children: Node[]): Node {
  const content = asLine(children);
  const inner = content.find((child) => !isBlank(child));
  const classes = [inner, node].flatMap((each) => [each?.props?.className, each?.props?.class].flat());
  const lang = inner?.lang ?? /\blang(?:uage)?-([\w#+-]+)/.exec(classes.join(' '))?.[1];
  const value = textOf(content.map((each) => ({ ...each, flow: false }))).replace(/^\n|\n$/g, '');
  return { type: 'code', lang, value };
}

function isPlainText(node: Node): boolean {
  const isStyle =
    ['emphasis', 'strong'].includes(node.type) || ['b', 'em', 'i', 'span', 'strong', 'var'].includes(node.name!);
  return node.type === 'text' || node.type === 'runtime' || (isStyle && node.children!.every(isPlainText));
}

/** Code in markdown holds only text. So where a tag for code holds links or images, it goes around each text instead. */
function pushCodeDown(name: string, nodes: Node[]): void {
  for (const node of nodes) {
    if (node.type === 'text' && !isBlank(node)) Object.assign(node, tag(name, {}, [{ ...node }]), { value: undefined });
    else if (!CODE_TAGS.has(node.name!)) pushCodeDown(name, contentOf(node));
  }
}

/** A browser puts bare rows into a `<tbody>`, and React must agree with it. */
function withBody(children: Node[], place: Node['place']): Node[] {
  const rows = children.filter((child) => child.name === 'tr');
  const body = { ...tag('tbody', {}, rows), place };
  const kept = children.filter((child) => child.name !== 'tr');
  return rows.length > 0 ? kept.toSpliced(children.indexOf(rows[0]!), 0, body) : kept;
}

/** An HTML element whose children are expanded already, in a shape that a browser parses back as it is. */
export function expandTag(node: Node, file: FileState): Node[] {
  const name = node.name!;
  if (HEAD_TAGS.has(name) || (file.source.syntax === 'markdown' && ACTIVE_TAGS.has(name))) {
    file.page.warn(`<${name}> is left out of every format.`, "Put it in the app's page, or in a component.");
    return [];
  }
  const request = name === 'include' && fromTag(node);
  if (request) return file.expand([includeNode(request, node, node.flow ?? false)]);
  const props = resolveProps(node, file);
  const children = contentOfTag(node, file);
  if (name === 'html' || name === 'body') return children;
  if (name === 'pre') return [{ ...codeBlock(node, children), props }];
  if (/^h[1-6]$/.test(name)) return [{ type: 'heading', depth: Number(name[1]), props, children }];
  if (name === 'td') return [{ ...node, props, children: withIconWords(children, file) }];
  if (name === 'table') return [{ ...node, props, children: withBody(children, file.page.place) }];
  if (CODE_TAGS.has(name) && !children.every(isPlainText)) {
    pushCodeDown(name, children);
    return [{ ...node, name: 'span', props, children }];
  }
  // A page has one <article>, and a paragraph holds no blocks.
  const renamed = name === 'article' || name === 'main' || (name === 'p' && children.some(isBlock)) ? 'div' : name;
  return [{ ...node, name: renamed, props, children }];
}
