/** Where something stands in a source. */
export interface Place {
  file: string;
  line: number;
}

export type Props = Record<string, unknown>;

/**
 * How an app may render a node otherwise than the markdown has it. A `panel` may be left out until its `label` is
 * clicked. An `aside` may stand elsewhere. `supplied` words are the library's own. An `embed` is a player, not a link.
 * A `wrapper` may withhold its children, as may an `unruled` one, of which only the app knows what it says.
 * A `part` is an element of its own, to which the app may add.
 */
export type Role = 'panel' | 'label' | 'aside' | 'supplied' | 'embed' | 'wrapper' | 'unruled' | 'part';

/**
 * A node of the one tree that both the HTML and the markdown are made from: mdast, and three more types.
 * `tag` is an HTML element, from JSX or raw HTML. `component` is a use of a component. `runtime` is an expression
 * that only a render can compute. Until `output/` they may nest in ways that mdast forbids, hence one loose shape.
 */
export interface Node {
  type: string;
  children?: Node[];
  position?: { start: { line: number; offset?: number } };
  value?: string;
  url?: string;
  title?: string | null;
  alt?: string | null;
  depth?: number;
  lang?: string | null;
  meta?: string | null;
  identifier?: string;
  label?: string | null;
  ordered?: boolean | null;
  start?: number | null;
  spread?: boolean | null;
  checked?: boolean | null;
  align?: (string | null)[] | null;
  data?: object;

  name?: string | null;
  props?: Props;
  /** It stood on lines of its own. */
  flow?: boolean;
  role?: Role;
  /** A rule in the config produced its `meaning`. */
  ruled?: boolean;
  /** A component's markdown. It shares nodes with `children`. */
  meaning?: Node[];
  /** Keys in the page's module: of the component or expression itself, and of props that only a render can compute. */
  code?: string;
  propsCode?: string;
  /** Set on each node that has been expanded, and on no other. */
  place?: Place;
}

export interface Lowering {
  all(nodes: Node[]): Node[];
  absolute(url: string): string;
  /** Marks lowered nodes as the library's own words. */
  supplied(nodes: Node[]): Node[];
  /** Counts work that the size of the input does not bound. */
  spend(steps: number): void;
}

export function setOf(words: string): ReadonlySet<string> {
  return new Set(words.trim().split(/\s+/));
}

const BLOCK_TYPES = setOf(
  'blockquote code footnoteDefinition heading list listItem math paragraph table tableRow tableCell thematicBreak',
);

export const BLOCK_TAGS = setOf(
  'address article aside blockquote caption center colgroup dd details dialog div dl dt fieldset figcaption figure ' +
    'footer form h1 h2 h3 h4 h5 h6 header hgroup hr legend li main menu nav ol p pre search section summary table ' +
    'tbody td tfoot th thead tr ul',
);

export const VOID_TAGS = setOf('area base br col embed hr img input link meta param source track wbr');

/** Tags that hold a line of text, and so no paragraphs. */
export const LINE_TAGS = setOf(
  'a abbr b bdi bdo big button cite code data del dfn em font i ins kbd label legend mark option p q rp rt ruby s ' +
    'samp small span strike strong sub summary sup text textarea time title tspan tt u var style script',
);

export const OTHER_TAGS = setOf(
  'audio body canvas datalist head html iframe map math meter noscript object optgroup output picture progress ' +
    'select svg template video',
);

export function text(value: string): Node {
  return { type: 'text', value };
}

export function parent(type: string, children: Node[]): Node {
  return { type, children };
}

export function tag(name: string, props: Props, children: Node[] = []): Node {
  return { type: 'tag', name, props, children };
}

export function link(url: string, children: Node[]): Node {
  return { type: 'link', url, children };
}

/** As `flatMap`, which in Node 20 is several times slower than a loop. */
export function mapFlat<From, To>(all: From[], make: (each: From) => To[]): To[] {
  const made: To[] = [];
  for (const each of all) for (const one of make(each)) made.push(one);
  return made;
}

/** The children of a node as the text formats have them: for a component, its markdown. */
export function contentOf(node: Node): Node[] {
  return node.meaning ?? node.children ?? [];
}

export function isBlock(node: Node): boolean {
  if (node.type === 'tag' && BLOCK_TAGS.has(node.name!)) return true;
  return BLOCK_TYPES.has(node.type) || contentOf(node).some(isBlock);
}

export function isBlank(node: Node): boolean {
  return node.type === 'text' && !/[^ \t\n]/.test(node.value!);
}

export function isMarkedIgnored(props: Props): boolean {
  return (props['data-markdown-ignore'] ?? false) !== false || (props.dataMarkdownIgnore ?? false) !== false;
}

/** Whether a browser gives a node no box. */
export function isUndisplayed({ type, props }: Node): boolean {
  const [hidden, style] = [props?.hidden, props?.style];
  if (hidden === undefined && style === undefined) return false;
  const display = typeof style === 'string' ? /(?:^|;)\s*display\s*:\s*(\w+)/.exec(style)?.[1] : Object(style).display;
  return type !== 'component' && (hidden === true || display === 'none');
}

/** Whether the text formats leave a node out. They must not give agents text that people do not see. */
export function isIgnored(node: Node): boolean {
  const { type, props } = node;
  if (type === 'component' || props === undefined) return false;
  return isMarkedIgnored(props) || isUndisplayed(node) || String(props.ariaHidden ?? props['aria-hidden']) === 'true';
}

/** The tags of these names below a node, looking through what only wraps them. */
export function findTags(node: Node, names: string[], isSkipped: (node: Node) => boolean = isIgnored): Node[] {
  return mapFlat(contentOf(node), (child) => {
    if (isSkipped(child)) return [];
    if (child.type === 'tag' && names.includes(child.name!)) return [child];
    return child.name === 'table' || isIgnored(child) ? [] : findTags(child, names, isSkipped);
  });
}

export function textOf(nodes: Node[]): string {
  const texts = nodes.map((node, index) => {
    if (node.type === 'break' || node.name === 'br') return '\n';
    const separator = index > 0 && (BLOCK_TYPES.has(node.type) || node.flow) ? '\n' : '';
    return separator + (node.value ?? textOf(contentOf(node)));
  });
  return texts.join('');
}

/** The text of nodes as one line. */
export function lineText(nodes: Node[]): string {
  return textOf(nodes)
    .replace(/[ \t\n]+/g, ' ')
    .trim();
}

/** Keeps blocks, and hands each run of other nodes to `wrap`, unless it is only white space. */
export function groupLines(nodes: Node[], wrap: (run: Node[]) => Node[]): Node[] {
  const groups: (Node | Node[])[] = [];
  for (const node of nodes) {
    const last = groups.at(-1);
    if (isBlock(node)) groups.push(node);
    else if (Array.isArray(last) && !node.flow && !last[0]!.flow) last.push(node);
    else groups.push([node]);
  }
  return mapFlat(groups, (group) => (!Array.isArray(group) ? [group] : group.every(isBlank) ? [] : wrap(group)));
}

export function asBlocks(nodes: Node[]): Node[] {
  return groupLines(nodes, (run) => (run[0]!.flow ? run : [parent('paragraph', run)]));
}

/** Takes the text out of its paragraphs, for a place where only a line fits. */
export function asLine(nodes: Node[]): Node[] {
  return nodes.flatMap((node, index) => {
    if (node.type !== 'paragraph' && !node.flow) return [node];
    if (!isBlock(node)) node.flow = false;
    const content = node.type === 'paragraph' ? node.children! : [node];
    return index > 0 ? [text('\n'), ...content] : content;
  });
}

/** Visits each node once, in reading order. `shown` is false for what the text formats leave out. */
export function walk(nodes: Node[], visit: (node: Node, shown: boolean) => void): void {
  const seen = new Set<Node>();
  function each(list: Node[] | undefined, shown: boolean): void {
    for (const node of list ?? []) {
      if (seen.has(node)) continue;
      seen.add(node);
      const visible = shown && !isIgnored(node);
      visit(node, visible);
      each(node.meaning, visible);
      each(node.children, visible && !node.meaning);
    }
  }
  each(nodes, true);
}
