import type { ConditionalExpression, Node } from '@babel/types';
import type { Script } from '../script.js';
import { bare, descendants, nameOf, propertyValue, requiredBy, stringOf } from '../../../input/syntax.js';
import { Bindings, type Reference } from './bindings.js';

/** A string, or an environment variable that holds one. */
export type Value = string | { env: string };

/** Imports can lead in a circle. */
const MAX_STEPS = 200;

/** The branches that a production build may take. */
function branchesOf(script: Script, { test, consequent, alternate }: ConditionalExpression): Node[] {
  const [, operator, mode] = /^[\w.]*_ENV ([=!])==? ['"](\w+)['"]$/.exec(script.source(test)) ?? [];
  if (!mode) return [consequent, alternate];
  return [(operator === '=') === (mode === 'production') ? consequent : alternate];
}

/** Resolves a reference by one step, to the references that may supply its value, the preferred first. */
function step(bindings: Bindings, { script, node, keys }: Reference): Reference[] {
  const all = (nodes: (Node | null | undefined)[], taken = keys): Reference[] =>
    nodes.flatMap((each) => (each ? [{ script, node: each, keys: taken }] : []));
  switch (node.type) {
    case 'Program':
      return bindings.exported(script, keys);
    case 'Identifier':
      return bindings.declared(script, node.name, keys);
    case 'MemberExpression':
    case 'OptionalMemberExpression': {
      const key = node.computed ? stringOf(node.property) : nameOf(node.property);
      return key === undefined ? [] : all([node.object], [key, ...keys]);
    }
    case 'ObjectExpression': {
      const written = node.properties.map((each) => propertyValue(each, keys[0] ?? '')).findLast(Boolean);
      const spread = node.properties.map((each) => (each.type === 'SpreadElement' ? each.argument : undefined));
      return written ? all([written], keys.slice(1)) : all(spread.reverse());
    }
    case 'LogicalExpression':
      return all(node.operator === '&&' ? [node.right] : [node.left, node.right]);
    case 'ConditionalExpression':
      return all(branchesOf(script, node));
    case 'TemplateLiteral':
      return /^`\$\{[^}]*\}\/?`$/.test(script.source(node)) ? all(node.expressions) : [];
    case 'NewExpression':
      return nameOf(node.callee) === 'URL' && keys.length === 0 ? all([node.arguments.at(-1)]) : [];
    case 'CallExpression': {
      const specifier = requiredBy(node);
      if (specifier) return bindings.load(script, specifier, keys);
      if (script.source(node.callee) === 'Object.freeze') return all(node.arguments);
      return node.arguments.length === 0 ? all([node.callee], ['()', ...keys]) : [];
    }
    case 'FunctionDeclaration':
    case 'FunctionExpression':
    case 'ArrowFunctionExpression': {
      if (keys[0] !== '()') return [];
      const returned = descendants(node.body).map((each) => (each.type === 'ReturnStatement' ? each.argument : null));
      return all(node.body.type === 'BlockStatement' ? returned : [node.body], keys.slice(1));
    }
    default:
      return [];
  }
}

/**
 * The strings that an expression may come to, or its property at `keys`, the preferred first. What cannot be told
 * without running the code is left out.
 */
export function possibleValues(root: string, script: Script, node: Node, keys: string[] = []): Value[] {
  const bindings = new Bindings(root);
  let steps = 0;
  function follow(given: Reference): Value[] {
    const reference = { ...given, node: bare(given.node) };
    const { node, keys } = reference;
    const text = stringOf(node);
    if (text !== undefined) return keys.length === 0 ? [text] : [];
    if (nameOf(node) === 'process') return keys.length === 2 && keys[0] === 'env' ? [{ env: keys[1]! }] : [];
    return ++steps > MAX_STEPS ? [] : step(bindings, reference).flatMap(follow);
  }
  return follow({ script, node, keys });
}

/** The expression's value, if the code allows exactly one string literal. Environment variables are ignored. */
export function literalValue(root: string, script: Script, node: Node): string | undefined {
  const texts = new Set(possibleValues(root, script, node).filter((value) => typeof value === 'string'));
  return texts.size === 1 ? [...texts][0] : undefined;
}
