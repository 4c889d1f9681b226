import type * as ES from 'estree-jsx';
import { GLOBALS, OPERATORS, call, callMethod, member } from './builtins.js';
import type { FileCode } from './declarations.js';
import { Unknown, attempt, isRecord, primitive, type Scope } from './values.js';

type Handlers = { [Type in ES.Node['type']]?: (node: Extract<ES.Node, { type: Type }>, scope: Scope) => unknown };

/** The value inside an optional chain such as `a?.b.c` once `a` has turned out to be missing. */
const CUT_SHORT = Symbol('cut short');

export function keyOf(key: ES.Node, computed: boolean, scope: Scope): string {
  return !computed && key.type === 'Identifier' ? key.name : String(primitive(evaluate(key, scope)));
}

function list(items: (ES.Node | null)[], scope: Scope): unknown[] {
  return items.flatMap((item) => {
    if (item?.type !== 'SpreadElement') return [item && evaluate(item, scope)];
    const spread = evaluate(item.argument, scope);
    if (!Array.isArray(spread)) throw new Unknown('it spreads something that is not an array');
    scope.spend(spread.length);
    return spread;
  });
}

export function spreadEntries(value: unknown, scope: Scope): [string, unknown][] {
  if (value && !isRecord(value)) throw new Unknown('it spreads something that is not data');
  const entries = Object.entries(value || {});
  scope.spend(entries.length);
  return entries;
}

export function entriesOf(property: ES.Property | ES.SpreadElement, scope: Scope): [string, unknown][] {
  if (property.type === 'SpreadElement') return spreadEntries(evaluate(property.argument, scope), scope);
  if (property.kind !== 'init') throw new Unknown('it has a getter or a setter');
  return [[keyOf(property.key, property.computed, scope), evaluate(property.value, scope)]];
}

/** A scope with names of its own. */
type Block = Scope & { names: Map<string, unknown> };

function blockIn(outer: Scope): Block {
  const names = new Map<string, unknown>();
  return { ...outer, names, get: (name) => (names.has(name) ? names.get(name) : outer.get(name)) };
}

/** Binds the names in a destructuring pattern to their parts of `value`. */
function bind(pattern: ES.Pattern, value: unknown, scope: Block): void {
  if (pattern.type === 'Identifier') scope.names.set(pattern.name, value);
  else if (pattern.type === 'AssignmentPattern') {
    bind(pattern.left, value === undefined ? evaluate(pattern.right, scope) : value, scope);
  } else if (pattern.type === 'ArrayPattern' && Array.isArray(value)) {
    pattern.elements.forEach((element, index) => {
      if (element?.type === 'RestElement') bind(element.argument, value.slice(index), scope);
      else if (element) bind(element, value[index], scope);
    });
  } else if (pattern.type === 'ObjectPattern' && isRecord(value)) {
    const rest = new Map(spreadEntries(value, scope));
    for (const property of pattern.properties) {
      if (property.type === 'RestElement') return bind(property.argument, Object.fromEntries(rest), scope);
      const key = keyOf(property.key, property.computed, scope);
      rest.delete(key);
      bind(property.value, member(value, key), scope);
    }
  } else throw new Unknown('it takes apart something that is not data');
}

function declare({ id, init }: ES.VariableDeclarator, scope: Block): Block {
  bind(id, init ? evaluate(init, scope) : undefined, scope);
  return scope;
}

/** Runs statements that only declare, branch and return. */
function run(statements: ES.Statement[], outer: Scope): { value: unknown } | undefined {
  const scope = blockIn(outer);
  for (const statement of statements) {
    if (statement.type === 'ReturnStatement')
      return { value: statement.argument && evaluate(statement.argument, scope) };
    if (statement.type === 'VariableDeclaration') statement.declarations.forEach((each) => declare(each, scope));
    else if (statement.type === 'IfStatement') {
      const branch = evaluate(statement.test, scope) ? statement.consequent : statement.alternate;
      const result = branch && run(branch.type === 'BlockStatement' ? branch.body : [branch], scope);
      if (result) return result;
    } else if (statement.type !== 'EmptyStatement') throw new Unknown('it does more than compute a value');
  }
  return undefined;
}

function closure(node: ES.Function, outer: Scope): unknown {
  return (...args: unknown[]) => {
    if (node.async || node.generator) throw new Unknown('it is asynchronous');
    const scope = blockIn(outer);
    bind({ type: 'ArrayPattern', elements: node.params }, args, scope);
    return node.body.type === 'BlockStatement' ? run(node.body.body, scope)?.value : evaluate(node.body, scope);
  };
}

function joined<T>(value: T, scope: Scope): T {
  if (typeof value === 'string') scope.spend(value.length / 8);
  return value;
}

function objectOf(node: ES.MemberExpression, scope: Scope): unknown {
  const object = evaluate(node.object, scope);
  return node.optional && (object === null || object === undefined) ? CUT_SHORT : object;
}

const HANDLERS: Handlers = {
  Literal(node) {
    if ('regex' in node || 'bigint' in node) throw new Unknown(`it uses ${node.raw}`);
    return node.value;
  },
  Identifier: (node, scope) => scope.get(node.name),
  TemplateLiteral({ quasis, expressions }, scope) {
    const values = expressions.map((expression) => joined(String(primitive(evaluate(expression, scope))), scope));
    return quasis.map((quasi, index) => quasi.value.cooked + (values[index] ?? '')).join('');
  },
  TaggedTemplateExpression({ tag, quasi }, scope) {
    const isRaw = tag.type === 'MemberExpression' && tag.object.type === 'Identifier' && tag.object.name === 'String';
    if (!isRaw || quasi.expressions.length > 0) throw new Unknown('it uses a tagged template');
    return joined(quasi.quasis[0]!.value.raw, scope);
  },
  ArrayExpression: (node, scope) => list(node.elements, scope),
  ObjectExpression: (node, scope) => Object.fromEntries(node.properties.flatMap((each) => entriesOf(each, scope))),
  ChainExpression(node, scope) {
    const value = evaluate(node.expression, scope);
    return value === CUT_SHORT ? undefined : value;
  },
  MemberExpression(node, scope) {
    const object = objectOf(node, scope);
    return object === CUT_SHORT ? object : member(object, keyOf(node.property, node.computed, scope));
  },
  CallExpression({ callee, arguments: args }, scope) {
    if (callee.type !== 'MemberExpression') {
      return call(evaluate(callee, scope), list(args, scope), callee.type === 'Identifier' ? callee.name : 'a value');
    }
    const object = objectOf(callee, scope);
    if (object === CUT_SHORT) return object;
    return callMethod(object, keyOf(callee.property, callee.computed, scope), list(args, scope), scope);
  },
  UnaryExpression({ operator, argument }, scope) {
    const value = evaluate(argument, scope);
    if (operator === '!') return !value;
    if (operator === 'typeof') return typeof value;
    if (operator === '-' || operator === '+') return Number(primitive(value)) * (operator === '-' ? -1 : 1);
    throw new Unknown(`it uses ${operator}`);
  },
  BinaryExpression({ operator, ...node }, scope) {
    const [left, right] = [evaluate(node.left, scope), evaluate(node.right, scope)];
    if (operator === '===' || operator === '!==') return (left === right) === (operator === '===');
    if (operator === '==' || operator === '!=') return (primitive(left) == primitive(right)) === (operator === '==');
    if (!OPERATORS[operator]) throw new Unknown(`it uses ${operator}`);
    return joined(OPERATORS[operator](primitive(left) as number, primitive(right) as number), scope);
  },
  LogicalExpression({ operator, left, right }, scope) {
    const value = evaluate(left, scope);
    if (operator === '??') return value ?? evaluate(right, scope);
    return Boolean(value) === (operator === '||') ? value : evaluate(right, scope);
  },
  ConditionalExpression: (node, scope) =>
    evaluate(evaluate(node.test, scope) ? node.consequent : node.alternate, scope),
  ArrowFunctionExpression: closure,
  FunctionExpression: closure,
  FunctionDeclaration: closure,
  JSXElement: (node, scope) => scope.jsx(node, scope),
  JSXFragment: (node, scope) => scope.jsx(node, scope),
  JSXExpressionContainer: (node, scope) => evaluate(node.expression, scope),
  JSXEmptyExpression: () => undefined,
};

/** The value of an expression, found by walking it: no code of a source ever runs in the compiler. */
export function evaluate(node: ES.Node, scope: Scope): unknown {
  scope.spend(1);
  const handler = HANDLERS[node.type] as ((node: ES.Node, scope: Scope) => unknown) | undefined;
  if (!handler) throw new Unknown('it has to be run');
  return handler(node, scope);
}

/** The scope of a file's top level. A declaration is evaluated when first used; `outer.get` has all other names. */
export function fileScope({ declarations, imports }: FileCode, outer: Scope): Scope {
  const values = new Map<string, unknown>();
  function get(name: string): unknown {
    const node = declarations.get(name);
    if (!node) return Object.hasOwn(GLOBALS, name) && !imports.has(name) ? GLOBALS[name] : outer.get(name);
    if (!values.has(name)) {
      values.set(name, new Unknown(`"${name}" is defined by itself`));
      const compute = () =>
        node.type === 'VariableDeclarator' ? declare(node, blockIn(scope)).get(name) : evaluate(node, scope);
      values.set(name, attempt(compute));
    }
    if (values.get(name) instanceof Unknown) throw values.get(name);
    return values.get(name);
  }
  const scope = { ...outer, get };
  return scope;
}
