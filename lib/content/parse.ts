import type { RemarkPlugins } from '../config/types.js';
import { lineText, type Node } from '../document/nodes.js';
import type { Problem } from '../input/problems.js';
import { createBudget, expressionOf, fileScope, readCode, type FileCode } from './code/declarations.js';
import { evaluate } from './code/evaluate.js';
import { METADATA_NAMES, readMetadata } from './code/metadata.js';
import { Markup, Unknown, attempt, toNodes, type Scope } from './code/values.js';
import { splitHeadingId } from './syntax/heading-id.js';
import { guardStack } from './syntax/limits.js';
import { readTree } from './syntax/tree.js';
import type { SourceText } from './types.js';

export interface ParsedBody {
  source: SourceText;
  tree: Node;
  code: FileCode;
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
    spend: createBudget(source).spend,
  });
}

function findHeading(node: Node): Node | undefined {
  if (node.type === 'heading' || /^h[1-6]$/.test(node.name ?? '')) return node;
  for (const child of node.children ?? []) {
    const found = findHeading(child);
    if (found) return found;
  }
  return undefined;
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
  const { file } = source;
  return guardStack(file, () => {
    const tree = readTree(source, plugins);
    const code = readCode(tree);
    const scope = fileOnlyScope(source, code);
    const warnings: Problem[] = [];
    const exportedMetadata = readMetadata(code, scope, (key, line) => {
      const message = `${key} cannot be known at build time, so the page does without it.`;
      warnings.push({
        severity: 'warning',
        file,
        line,
        message,
        fix: 'Write the value out, or put it in front matter.',
      });
    });
    const heading = findHeading(tree);
    const words = heading && splitHeadingId(heading.children!).children.flatMap((node) => withValues(node, scope));
    return { source, tree, code, exportedMetadata, firstHeading: (words && lineText(words)) || undefined, warnings };
  });
}
