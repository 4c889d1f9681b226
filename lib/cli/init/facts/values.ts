import type { Node } from '@babel/types';
import { follow, load, MAX_STEPS, type Reference } from '../../../input/references.js';
import type { Script } from '../../../input/script.js';
import { bare, descendants, nameOf, requiredBy, stringOf } from '../../../input/syntax.js';

/** A string, or an environment variable that holds one. */
type Value = string | { env: string };

/** Resolves a reference by one step, to the references that may supply its value, the preferred first. */
function step({ script, node, keys }: Reference): Reference[] {
  const all = (nodes: (Node | null | undefined)[], taken = keys): Reference[] =>
    nodes.flatMap((each) => (each ? [{ script, node: each, keys: taken }] : []));
  switch (node.type) {
    case 'JSXExpressionContainer':
      return all([node.expression]);
    case 'LogicalExpression':
      return all(node.operator === '&&' ? [node.right] : [node.left, node.right]);
    case 'ConditionalExpression': {
      // A test of the mode is decided as in a production build.
      const [, operator, mode] = /^[\w.]*_ENV ([=!])==? ['"](\w+)['"]$/.exec(script.source(node.test)) ?? [];
      if (!mode) return all([node.consequent, node.alternate]);
      return all([(operator === '=') === (mode === 'production') ? node.consequent : node.alternate]);
    }
    case 'TemplateLiteral':
      return /^`\$\{[^}]*\}\/?`$/.test(script.source(node)) ? all(node.expressions) : [];
    case 'NewExpression':
      return nameOf(node.callee) === 'URL' && keys.length === 0 ? all([node.arguments.at(-1)]) : [];
    case 'CallExpression': {
      const specifier = requiredBy(node);
      if (specifier) return load(script, specifier, keys);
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
      return follow({ script, node, keys }, 'nodes');
  }
}

/**
 * The strings that an expression may come to, or its property at `keys`, the preferred first. What cannot be told
 * without running the code is left out.
 */
export function possibleValues(script: Script | undefined, node: Node | undefined, keys: string[] = []): Value[] {
  let steps = 0;
  function valuesAt({ script, node, keys }: Reference): Value[] {
    const text = stringOf(node);
    if (text !== undefined) return keys.length === 0 ? [text] : [];
    if (nameOf(bare(node)) === 'process') return keys.length === 2 && keys[0] === 'env' ? [{ env: keys[1]! }] : [];
    return ++steps > MAX_STEPS ? [] : step({ script, node: bare(node), keys }).flatMap(valuesAt);
  }
  return script && node ? valuesAt({ script, node, keys }) : [];
}

/** The expression's value, if the code allows exactly one string literal. Environment variables are ignored. */
export function onlyString(script: Script | undefined, node: Node | undefined): string | undefined {
  const texts = new Set(possibleValues(script, node).filter((value) => typeof value === 'string'));
  return texts.size === 1 ? [...texts][0] : undefined;
}
