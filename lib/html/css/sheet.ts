import type { Atrule, CssNode, Declaration } from '@eslint/css-tree';
import parse from '@eslint/css-tree/parser';
import type { Steps } from '../../document/pace.js';
import { isSupported, matchesContainer, matchesMedia } from './conditions.js';
import { blocksOf, type Block } from './declarations.js';
import { nestedIn, selectorsOf, type Selector } from './selector.js';

export interface Rule extends Selector, Block {
  /** The names of its layers from the outermost, each after a dot. Empty outside all layers. */
  layer: string;
  /** It counts up through each sheet, and no two rules of any sheets have the same. */
  id: number;
}

/** A style sheet, cut down to the rules that hold in a wide window and that change what text says. */
export interface Sheet {
  /** By one name that a page must have for them to match, a class if there is one. Under `*` are those that need none. */
  rules: Map<string, Rule[]>;
  /** The layers that it names, and the sheets that it imports into them, in order. */
  outline: { layer: string; href?: string }[];
  /** What `@property` says of custom properties. */
  registered: Map<string, { inherits?: string; 'initial-value'?: string }>;
}

/** Where a rule stands. */
interface Scope {
  layer: string;
  /** The selector list of the rule around it. */
  parent?: string;
  /** That of the `@scope` around it. */
  root?: string;
}

/** Values and selectors stay text. Few of them are needed. */
const SHALLOW = { parseValue: false, parseRulePrelude: false, parseAtrulePrelude: false };
/** Nesting can double a selector's length at each level. */
const MAX_SELECTOR = 20_000;
/** Rules nested deeper are passed over. */
const MAX_DEPTH = 100;
const IMPORT =
  /^(?:url\(\s*["']?([^"')]*)["']?\s*\)|["']([^"']*)["'])\s*(layer(?:\(([^)]*)\))?)?\s*(?:supports(\((?:[^()]|\([^()]*\))*\)))?(.*)$/is;
const CONDITIONS = new Map(Object.entries({ media: matchesMedia, supports: isSupported, container: matchesContainer }));

let lastId = 0;

function childrenOf(node: CssNode | null): CssNode[] {
  return node && 'children' in node && node.children ? [...node.children] : [];
}

function textOf(prelude: CssNode | null): string {
  return prelude?.type === 'Raw' ? prelude.value.replace(/(\\.|"[^"]*"|'[^']*')|\/\*[^]*?\*\//g, '$1').trim() : '';
}

const isDeclaration = (node: CssNode): node is Declaration => node.type === 'Declaration';

function addRules({ rules }: Sheet, declarations: Declaration[], { parent, layer }: Scope): void {
  const blocks = parent ? blocksOf(declarations) : [];
  for (const selector of blocks.length > 0 ? selectorsOf(parent!) : []) {
    const name = selector.needs.findLast((each) => each[0] === '.') ?? selector.needs.at(-1) ?? '*';
    const named = rules.get(name) ?? rules.set(name, []).get(name)!;
    for (const block of blocks) named.push({ ...selector, ...block, layer, id: ++lastId });
  }
}

function addLayer({ outline }: Sheet, within: string, name: string | undefined): string {
  const layer = `${within}.${name?.trim() || ` ${++lastId}`}`;
  outline.push({ layer });
  return layer;
}

function addImport(sheet: Sheet, prelude: string): void {
  const [, url, quoted, isLayered, name, supports, media] = IMPORT.exec(prelude) ?? [];
  const href = url ?? quoted;
  if (!href || sheet.rules.size > 0 || !matchesMedia(media) || (supports && !isSupported(supports))) return;
  sheet.outline.push({ href, layer: isLayered ? addLayer(sheet, '', name) : '' });
}

function enterRule(list: string, { layer, parent, root }: Scope): Scope[] {
  const around = parent ?? (root && `:where(${root})`);
  const selector = around ? nestedIn(around, list.replaceAll(':scope', '&')) : list;
  return selector.length <= MAX_SELECTOR ? [{ layer, parent: selector }] : [];
}

/** Notes what an at-rule declares. Returns each scope in which its block holds. */
function enterAtRule(sheet: Sheet, rule: Atrule, scope: Scope): Scope[] {
  const name = rule.name.toLowerCase();
  const prelude = textOf(rule.prelude);
  if (name === 'layer')
    return prelude.split(',').map((each) => ({ ...scope, layer: addLayer(sheet, scope.layer, each) }));
  const root = name === 'scope' && /^\((.+?)\)(?:\s*to\b.*)?$/s.exec(prelude)?.[1];
  if (root) return [{ layer: scope.layer, root: scope.parent ? nestedIn(scope.parent, root) : root }];
  if (name === 'import') addImport(sheet, prelude);
  if (name === 'property') {
    const declarations = childrenOf(rule.block).filter(isDeclaration);
    sheet.registered.set(prelude, Object.fromEntries(declarations.map((each) => [each.property, textOf(each.value)])));
  }
  return CONDITIONS.get(name)?.(prelude) ? [scope] : [];
}

function* readBlock(sheet: Sheet, block: CssNode | null, scope: Scope, depth: number): Steps<Sheet> {
  const declarations: Declaration[] = [];
  for (const node of depth < MAX_DEPTH ? childrenOf(block) : []) {
    if (isDeclaration(node)) declarations.push(node);
    if (node.type !== 'Rule' && node.type !== 'Atrule') continue;
    addRules(sheet, declarations.splice(0), scope);
    const scopes = node.type === 'Rule' ? enterRule(textOf(node.prelude), scope) : enterAtRule(sheet, node, scope);
    for (const inner of scopes) yield* readBlock(sheet, node.block, inner, depth + 1);
    yield;
  }
  addRules(sheet, declarations, scope);
  return sheet;
}

/** As in a browser, what cannot be parsed is passed over, and the rest holds. */
export function prepareSheet(css: string): Steps<Sheet> {
  return readBlock({ rules: new Map(), outline: [], registered: new Map() }, parse(css, SHALLOW), { layer: '' }, 0);
}

/** The declarations of a `style` attribute. */
export function prepareInline(css: string): Block[] {
  return blocksOf(childrenOf(parse(css, { ...SHALLOW, context: 'declarationList' })).filter(isDeclaration));
}
