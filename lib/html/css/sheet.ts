import type { Atrule, CssNode, Declaration } from '@eslint/css-tree';
import parse from '@eslint/css-tree/parser';
import type { Steps } from '../../document/pace.js';
import { isSupported, matchesContainer, matchesMedia } from './conditions.js';
import { blocksOf, type Block } from './declarations.js';
import { nestedIn, selectorsOf, whenChecked, type Selector } from './selector.js';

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
  /** In the order in which they are first named. `imports` is how many of the imports come before. */
  layers: { name: string; imports: number }[];
  imports: { href: string; layer: string }[];
  /** What `@property` says of custom properties. */
  registered: Map<string, { inherits: boolean; initial?: string }>;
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

function isDeclaration(node: CssNode): node is Declaration {
  return node.type === 'Declaration';
}

class SheetBuilder {
  readonly sheet: Sheet = { rules: new Map(), layers: [], imports: [], registered: new Map() };
  private depth = 0;

  *read(nodes: CssNode[], scope: Scope): Steps<void> {
    if (this.depth === MAX_DEPTH) return;
    this.depth++;
    let declarations: Declaration[] = [];
    for (const node of nodes) {
      if (isDeclaration(node)) declarations.push(node);
      if (node.type !== 'Rule' && node.type !== 'Atrule') continue;
      this.addRules(declarations, scope);
      declarations = [];
      if (node.type === 'Atrule') yield* this.readAtRule(node, scope);
      else yield* this.readRule(textOf(node.prelude), childrenOf(node.block), scope);
      yield;
    }
    this.addRules(declarations, scope);
    this.depth--;
  }

  private *readRule(list: string, nodes: CssNode[], { layer, parent, root }: Scope): Steps<void> {
    const around = parent ?? (root && `:where(${root})`);
    const selector = around ? nestedIn(around, list.replaceAll(':scope', '&')) : list;
    if (selector.length <= MAX_SELECTOR) yield* this.read(nodes, { layer, parent: selector });
  }

  private addRules(declarations: Declaration[], { parent, layer }: Scope): void {
    const blocks = parent ? blocksOf(declarations) : [];
    if (blocks.length === 0) return;
    const { rules } = this.sheet;
    for (const selector of [...selectorsOf(parent!), ...whenChecked(parent!)]) {
      const name = selector.needs.findLast((each) => each[0] === '.') ?? selector.needs.at(-1) ?? '*';
      const named = rules.get(name) ?? rules.set(name, []).get(name)!;
      for (const block of blocks) named.push({ ...selector, ...block, layer, id: ++lastId });
    }
  }

  private addLayer(within: string, name: string | undefined): string {
    const layer = `${within}.${name?.trim() || ` ${++lastId}`}`;
    this.sheet.layers.push({ name: layer, imports: this.sheet.imports.length });
    return layer;
  }

  private addImport(prelude: string): void {
    const [, url, quoted, isLayered, name, supports, media] = IMPORT.exec(prelude) ?? [];
    const href = url ?? quoted;
    if (!href || this.sheet.rules.size > 0 || !matchesMedia(media) || (supports && !isSupported(supports))) return;
    this.sheet.imports.push({ href, layer: isLayered ? this.addLayer('', name) : '' });
  }

  private register(name: string, nodes: CssNode[]): void {
    const values = new Map(nodes.filter(isDeclaration).map(({ property, value }) => [property, textOf(value)]));
    const inherits = values.get('inherits') !== 'false';
    this.sheet.registered.set(name, { inherits, initial: values.get('initial-value') });
  }

  private *readAtRule(rule: Atrule, scope: Scope): Steps<void> {
    const [name, prelude, nodes] = [rule.name.toLowerCase(), textOf(rule.prelude), childrenOf(rule.block)];
    if (CONDITIONS.get(name)?.(prelude)) yield* this.read(nodes, scope);
    else if (name === 'import') this.addImport(prelude);
    else if (name === 'property') this.register(prelude, nodes);
    else if (name === 'scope') {
      const root = /^\((.+?)\)(?:\s*to\b.*)?$/s.exec(prelude)?.[1];
      if (root)
        yield* this.read(nodes, { layer: scope.layer, root: scope.parent ? nestedIn(scope.parent, root) : root });
    } else if (name === 'layer')
      for (const each of prelude.split(','))
        yield* this.read(nodes, { ...scope, layer: this.addLayer(scope.layer, each) });
  }
}

/** As in a browser, what cannot be parsed is passed over, and the rest holds. */
export function* prepareSheet(css: string): Steps<Sheet> {
  const builder = new SheetBuilder();
  yield* builder.read(childrenOf(parse(css, SHALLOW)), { layer: '' });
  return builder.sheet;
}

/** The declarations of a `style` attribute. */
export function prepareInline(css: string): Block[] {
  return blocksOf(childrenOf(parse(css, { ...SHALLOW, context: 'declarationList' })).filter(isDeclaration));
}
