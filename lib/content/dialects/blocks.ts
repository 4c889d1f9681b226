import { asLine, parent, text, type Node, type Props } from '../../document/nodes.js';
import { fromLine, includeNode, readTarget } from './includes.js';
import { parseText } from '../syntax/parser.js';
import { nestHtml } from '../syntax/raw-html.js';
import { SHORTCODE_LINE, readShortcode } from './shortcodes.js';

// Every block syntax beyond GFM and MDX is read as a `directive` or an `include`.

const ATTRIBUTE = /([#.]?[\w-]+)(?:=(?:"([^"]*)"|'([^']*)'|(\S+)))?/g;
const ALERT = /^\[!([a-z]+)\][+-]?[ \t]*/i;
const CODE_TAB = /(?:^|\s)tab=(?:"([^"]+)"|'([^']+)'|([^\s"']+))/;

export const CODE_TABS = 'codetabs';

function titleNodes(title: string): Node[] {
  if (title === '') return [];
  const nodes = parseText(title, 'markdown').children!;
  if (nodes.some((node) => node.type !== 'paragraph')) return [text(title)];
  return asLine(nodes).map((node) => (node.type === 'html' ? text(node.value!) : node));
}

/** A `directive` holds a `directiveTitle`, then its content. */
export function directive(name: string, props: Props, title: Node[], { position }: Node, content: Node[] = []): Node {
  return { type: 'directive', name, props, position, children: [parent('directiveTitle', title), ...content] };
}

/** What a line such as `:::tip` or `{% endhint %}` does. A tag pairs its two ends. */
interface Marker {
  /** What the line is if it has no other end. */
  alone: Node[];
  opens?: { tag: string; block: Node };
  closes?: string;
}

function attributes(list: string): Props {
  const pairs = [...list.matchAll(ATTRIBUTE)].map(([, name, double, single, bare]) =>
    name!.startsWith('#') ? ['id', name!.slice(1)] : [name, double ?? single ?? bare ?? true],
  );
  return Object.fromEntries(pairs.filter(([name]) => !String(name).startsWith('.')));
}

function readColons(line: Node): Marker {
  const [, colons, name, rest] = /^(:+) *([\w-]*)(.*)$/s.exec(line.value!)!;
  if (!name) return { alone: [], closes: ':::' };
  const brace = rest!.endsWith('}') ? rest!.lastIndexOf('{') : -1;
  const title = (brace < 0 ? rest! : rest!.slice(0, brace)).trim().replace(/^\[(.*)\]$/, '$1');
  const props = brace < 0 ? {} : attributes(rest!.slice(brace + 1, -1));
  const file = name === 'include' && colons === '::' && (props.file ?? title);
  const block = file ? includeNode(readTarget(String(file)), line) : directive(name, props, titleNodes(title), line);
  return { alone: [block], opens: colons === '::' ? undefined : { tag: ':::', block } };
}

/** A shortcode that lacks its other end stays as text, which is warned of. */
function readBraces(line: Node): Marker {
  const { value, position } = line;
  const written = [{ ...parent('paragraph', [{ ...text(value!), position }]), position }];
  const [, closing, word = '', list = '', slash, content, closesSecond, second] = SHORTCODE_LINE.exec(value!) ?? [];
  const tag = word.toLowerCase();
  const code = tag && readShortcode(tag, list);
  if (!code || (second && (closing || !closesSecond || second.toLowerCase() !== tag))) return { alone: written };
  if (closing) return { alone: written, closes: tag };
  const { name, props, isSingle } = code;
  if (isSingle && Object.keys(props).length === 0) return { alone: written };
  if (name === 'include') return { alone: [includeNode(readTarget(String(props.file)), line)] };
  const between = content?.trim() ? [parent('paragraph', titleNodes(content.trim()))] : [];
  const block = directive(name, props, [], line, between);
  return second ? { alone: [block] } : { alone: slash || isSingle ? [block] : written, opens: { tag, block } };
}

function readMarker(node: Node): Marker {
  if (node.type !== 'markerLine') return { alone: [node] };
  if (node.value!.startsWith(':')) return readColons(node);
  return node.value!.startsWith('{') ? readBraces(node) : { alone: [includeNode(fromLine(node.value!), node)] };
}

/** Pairs the marker lines among siblings. A `:::` that is left open ends with its parent. */
function pairMarkers(siblings: Node[]): Node[] {
  const nodes: Node[] = [];
  const open: { tag: string; block: Node; at: number }[] = [];
  function closeFrom(depth: number, closes?: string): void {
    for (const { tag, block, at } of open.splice(depth).reverse()) {
      if (tag !== closes && tag !== ':::') continue;
      nodes[at] = { ...block, children: block.children!.concat(nestHtml(nodes.splice(at + 1), false)) };
    }
  }
  for (const { alone, opens, closes } of siblings.map(readMarker)) {
    const depth = closes ? open.findLastIndex(({ tag }) => tag === closes) : -1;
    if (opens) open.push({ ...opens, at: nodes.length });
    if (depth < 0) nodes.push(...alone);
    else closeFrom(depth, closes);
  }
  closeFrom(0);
  return nodes;
}

/** MkDocs's `!!!`, `???` and `===`. */
function readIndented(node: Node): Node {
  const [, mark, word, rest] = /^(!!!|\?\?\?\+?|===[+!]*) *([\w-]*)(.*)$/.exec(node.label!)!;
  const type = word!.toLowerCase();
  const title = /^[\w -]*"(.*)"$/.exec(rest!)?.[1] ?? rest!.replace(/^ inline( end)?$/, '').trim();
  if (mark === '!!!') return directive('Callout', type ? { type } : {}, titleNodes(title), node, node.children);
  if (mark!.startsWith('=')) return directive('Tab', {}, titleNodes(title), node, node.children);
  const summary = titleNodes(title || type.replace(/^./, (first) => first.toUpperCase()));
  return directive('Details', { open: mark === '???+' }, summary, node, node.children);
}

/** Makes one group of the tabs that follow one another. MkDocs starts a new one with `===!`. */
function groupTabs(name: string, siblings: Node[], asTab: (node: Node) => Node | undefined): Node[] {
  const nodes: Node[] = [];
  let group: Node | undefined;
  for (const node of siblings) {
    const tab = asTab(node);
    if (!tab || /^===\+?!/.test(node.label ?? '')) group = undefined;
    if (tab && !group) nodes.push((group = directive(name, {}, [], node)));
    (group?.children ?? nodes).push(tab ?? node);
  }
  return nodes;
}

export function nestBlocks(siblings: Node[]): Node[] {
  if (!siblings.some(({ type }) => type === 'markerLine' || type === 'indentedBlock')) return siblings;
  const isIndented = (node: Node): boolean => node.type === 'indentedBlock';
  const asTab = (node: Node) => (isIndented(node) && node.label!.startsWith('=') ? readIndented(node) : undefined);
  return pairMarkers(groupTabs('Tabs', siblings, asTab).map((node) => (isIndented(node) ? readIndented(node) : node)));
}

/** Groups the code blocks that have a `tab="…"`. Includes are expanded by now. */
export function groupCodeTabs(siblings: Node[]): Node[] {
  return groupTabs(CODE_TABS, siblings, (node) => {
    const match = node.type === 'code' && CODE_TAB.exec(node.meta ?? '');
    if (!match) return undefined;
    const code = { ...node, meta: node.meta!.replace(CODE_TAB, '').trim() || undefined };
    return directive('tab', { label: match.slice(1).find(Boolean) }, [], node, [code]);
  });
}

/** Reads `> [!NOTE]`, with a title if the line goes on, as the directive of that name. */
export function readAlert(quote: Node): Node {
  const [first, ...blocks] = quote.children!;
  const [head, ...others] = first?.type === 'paragraph' ? first.children! : [];
  const match = head?.type === 'text' ? ALERT.exec(head.value!) : null;
  if (!match) return quote;

  const nodes = [text(head!.value!.slice(match[0].length)), ...others];
  const at = nodes.findIndex((node) => node.type === 'break' || (node.type === 'text' && node.value!.includes('\n')));
  const [before = '', ...after] = nodes[at]?.value?.split('\n') ?? [];
  const title = at < 0 ? nodes : [...nodes.slice(0, at), text(before)];
  const body = at < 0 ? [] : [parent('paragraph', [text(after.join('\n')), ...nodes.slice(at + 1)])];
  return directive('Callout', { type: match[1]!.toLowerCase() }, title, quote, [...body, ...blocks]);
}
