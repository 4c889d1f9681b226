import type * as ES from 'estree-jsx';
import { visit } from 'estree-util-visit';
import { patternNames } from '../../input/syntax.js';

/** The names that a node declares for the code inside it. */
function declaredBy(node: ES.Node | null | undefined): string[] {
  switch (node?.type) {
    case 'ArrowFunctionExpression':
      return node.params.flatMap(patternNames);
    case 'FunctionExpression':
    case 'FunctionDeclaration':
      return [node.id, ...node.params].flatMap(patternNames);
    case 'CatchClause':
      return patternNames(node.param);
    case 'VariableDeclaration':
      return node.declarations.flatMap(({ id }) => patternNames(id));
    case 'ForStatement':
      return node.init?.type === 'VariableDeclaration' ? declaredBy(node.init) : [];
    case 'ForInStatement':
    case 'ForOfStatement':
      return declaredBy(node.left);
    case 'BlockStatement':
    case 'SwitchCase':
      return (node.type === 'SwitchCase' ? node.consequent : node.body).flatMap((each) =>
        'id' in each ? patternNames(each.id) : each.type === 'VariableDeclaration' ? declaredBy(each) : [],
      );
    default:
      return [];
  }
}

export interface References {
  /** Each name from outside, with the keys read from it. `*` stands for any other use. */
  names: Map<string, Set<string>>;
  /** Those used as components. */
  components: Set<string>;
  /** A call that a server component, or a bundler with no context, cannot make. */
  forbidden?: string;
}

function isReference(
  node: ES.Identifier | ES.JSXIdentifier,
  key: string | undefined,
  parent: ES.Node | undefined,
): boolean {
  if (node.type === 'JSXIdentifier') {
    return key === 'object' || (parent?.type === 'JSXOpeningElement' && !/^[a-z]/.test(node.name));
  }
  if (key === 'property' || key === 'key') return Boolean(parent && 'computed' in parent && parent.computed);
  return key !== 'label' && key !== 'meta';
}

function forbiddenCall(node: ES.Node): string | undefined {
  if (node.type === 'ImportExpression') return 'import';
  if (node.type !== 'CallExpression') return undefined;
  const callee = node.callee.type === 'MemberExpression' ? node.callee.property : node.callee;
  return callee.type === 'Identifier' && /^(use[A-Z]|createContext$|require$)/.test(callee.name)
    ? callee.name
    : undefined;
}

/** Finds the names that a piece of code uses and does not declare. */
export function referencesOf(root: ES.Node): References {
  const found: References = { names: new Map(), components: new Set() };
  visit(root, (node, key, _index, ancestors) => {
    found.forbidden ??= forbiddenCall(node);
    if (node.type !== 'Identifier' && node.type !== 'JSXIdentifier') return;
    const parent = ancestors.at(-1);
    if (!isReference(node, key, parent) || ancestors.some((each) => declaredBy(each).includes(node.name))) return;
    const read =
      parent?.type === 'MemberExpression' && !parent.computed ? (parent.property as ES.Identifier).name : '*';
    found.names.set(node.name, (found.names.get(node.name) ?? new Set<string>()).add(read));
    if (node.type === 'JSXIdentifier') found.components.add(node.name);
  });
  return found;
}
