import type * as ES from 'estree-jsx';
import type { RemarkPlugins } from '../config/types.js';
import { lineText, walk, type Node } from '../document/nodes.js';
import { problemAt, type Problem } from '../input/problems.js';
import { codeLine, expressionOf, readCode, type FileCode } from './code/declarations.js';
import { entriesOf, evaluate, fileScope, keyOf } from './code/evaluate.js';
import { Markup, Unknown, attempt, isRecord, toData, toNodes, type Scope } from './code/values.js';
import { splitHeadingId } from './syntax/heading-id.js';
import { Budget, guardStack } from './syntax/limits.js';
import { readTree } from './syntax/tree.js';
import type { SourceText } from './types.js';

/** The names under which a file exports its metadata, and under which its text reads its front matter. */
export const METADATA_NAMES = ['frontMatter', 'frontmatter', 'meta', 'metadata'];

export interface ParsedBody {
  source: SourceText;
  tree: Node;
  code: FileCode;
  /** Link definitions, by identifier. */
  definitions: Map<string, Node>;
  /** The static value of `export const metadata`, `meta` or `frontmatter`. */
  exportedMetadata: Record<string, unknown>;
  firstHeading?: string;
  /** `buildBody` passes these on. */
  warnings: Problem[];
}

/** A scope that has only the file's own declarations, and knows nothing of the site. */
function fileOnlyScope(source: SourceText, code: FileCode): Scope {
  return fileScope(code, {
    get(name) {
      if (METADATA_NAMES.includes(name) && !code.imports.has(name)) return source.frontMatter;
      throw new Unknown(`"${name}" is not defined`);
    },
    jsx: () => new Markup(() => []),
    spend: new Budget(source).spend,
  });
}

/** `new Date('2024-12-05')` is read as its argument, which is then a date like any in front matter. */
function withoutDate(property: ES.Property | ES.SpreadElement): ES.Property | ES.SpreadElement {
  if (property.type !== 'Property' || property.value.type !== 'NewExpression') return property;
  const { callee, arguments: args } = property.value;
  const isDate = callee.type === 'Identifier' && callee.name === 'Date' && args.length === 1;
  return isDate ? { ...property, value: args[0] as ES.Expression } : property;
}

/** Evaluates the exported metadata key by key, so that a value which the build cannot know hides no other. */
function readMetadata(code: FileCode, scope: Scope, file: string, warnings: Problem[]): Record<string, unknown> {
  function known(name: string, node: ES.Node, read: () => unknown): unknown {
    const value = attempt(read);
    if (!(value instanceof Unknown)) return value;
    const message = `${name} cannot be known at build time, so the page does without it.`;
    const fix = 'Write the value out, or put it in front matter.';
    warnings.push(problemAt({ file, line: codeLine(node) }, message, fix, 'warning'));
  }
  const parts = METADATA_NAMES.flatMap((name) => {
    const node = code.declarations.get(name);
    if (node?.type !== 'VariableDeclarator' || !node.init) return [];
    if (node.init.type !== 'ObjectExpression') return [known(name, node, () => evaluate(node.init!, scope))];
    return node.init.properties.map((property) => {
      const key = property.type === 'Property' && !property.computed ? keyOf(property.key, false, scope) : '…';
      return known(`${name}.${key}`, property, () => Object.fromEntries(entriesOf(withoutDate(property), scope)));
    });
  });
  const entries = parts.filter(isRecord).flatMap((part) => Object.entries(toData(part, scope, () => undefined)!));
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}

function withValues(node: Node, scope: Scope): Node[] {
  if (!node.type.endsWith('Expression'))
    return [{ ...node, children: node.children?.flatMap((each) => withValues(each, scope)) }];
  const expression = expressionOf(node);
  const nodes = attempt(() => toNodes(expression && evaluate(expression, scope), scope));
  return nodes instanceof Unknown ? [] : nodes;
}

/** Parses a source once. Throws a `ContentError` for bad syntax, and for input past a limit. */
export function parseBody(source: SourceText, plugins?: RemarkPlugins): ParsedBody {
  return guardStack(source.file, () => {
    const tree = readTree(source, plugins);
    const definitions = new Map<string, Node>();
    const scripts: Node[] = [];
    const warnings: Problem[] = [];
    let heading: Node | undefined;
    walk([tree], (node) => {
      if (node.type === 'mdxjsEsm') scripts.push(node);
      if (node.type === 'definition' && !definitions.has(node.identifier!)) definitions.set(node.identifier!, node);
      if (!heading && (node.type === 'heading' || /^h[1-6]$/.test(node.name ?? ''))) heading = node;
      if (node.type === 'paragraph' && /^#{1,6}\u00a0/.test(node.children![0]?.value ?? '')) {
        const place = { file: source.file, line: node.position?.start.line ?? 1 };
        warnings.push(problemAt(place, 'A no-break space after "#" makes no heading.', 'Use a plain one.', 'warning'));
      }
    });
    const code = readCode(scripts);
    const scope = fileOnlyScope(source, code);
    const exportedMetadata = readMetadata(code, scope, source.file, warnings);
    const words = splitHeadingId(heading?.children ?? []).children.flatMap((node) => withValues(node, scope));
    return { source, tree, code, definitions, exportedMetadata, warnings, firstHeading: lineText(words) || undefined };
  });
}
