import { parse, type ParserPlugin } from '@babel/parser';
import type { Node, ObjectProperty, Program, Statement } from '@babel/types';
import type * as ES from 'estree';

function pluginsFor(file: string): ParserPlugin[] {
  if (file.endsWith('.tsx')) return ['typescript', 'jsx'];
  return /\.[cm]?ts$/.test(file) ? ['typescript'] : ['jsx'];
}

export function parseProgram(file: string, text: string): Program {
  const plugins: ParserPlugin[] = [...pluginsFor(file), 'deprecatedImportAssert', 'decorators-legacy'];
  // A JSON file is read as one expression.
  return parse(file.endsWith('.json') ? `(${text})` : text, {
    sourceType: 'unambiguous',
    plugins,
    attachComment: false,
  }).program;
}

function isNode(value: unknown): value is Node {
  return typeof (value as Node | null | undefined)?.type === 'string';
}

/** `node` and all inside it, in source order. */
export function descendants(node: Node): Node[] {
  return [node, ...Object.values(node).flat().filter(isNode).flatMap(descendants)];
}

/** The expression under any `as`, `satisfies` or `!`. */
export function bare(node: Node): Node {
  const { type } = node;
  const wraps = type === 'TSAsExpression' || type === 'TSSatisfiesExpression' || type === 'TSNonNullExpression';
  return wraps ? bare(node.expression) : node;
}

export function stringOf(node: Node | null | undefined): string | undefined {
  const value = node && bare(node);
  if (value?.type === 'StringLiteral') return value.value;
  return value?.type === 'TemplateLiteral' && value.expressions.length === 0
    ? value.quasis[0]!.value.cooked
    : undefined;
}

export function nameOf(node: Node): string | undefined {
  return node.type === 'Identifier' ? node.name : stringOf(node);
}

/** The module that an import, a re-export or a `require()` names. */
export function requiredBy(node: Node | null | undefined): string | undefined {
  if (node?.type !== 'CallExpression') return node && 'source' in node ? stringOf(node.source) : undefined;
  return node.callee.type === 'Import' || nameOf(node.callee) === 'require' ? stringOf(node.arguments[0]) : undefined;
}

/** The value that `node` gives to `key`, if it is that property. */
export function propertyValue(node: Node, key: string): Node | undefined {
  return node.type === 'ObjectProperty' && !node.computed && nameOf(node.key) === key ? bare(node.value) : undefined;
}

/** The value that an object literal gives to `key`. */
export function propertyOf(object: Node | undefined, key: string): Node | undefined {
  return valuesOf(object?.type === 'ObjectExpression' ? object.properties : [], key)[0];
}

/** Every value that `key` is given among `nodes`. */
export function valuesOf(nodes: Node[], key: string): Node[] {
  return nodes.flatMap((node) => propertyValue(node, key) ?? []);
}

/** Whether it is written out in full, which is all that Next can read of a middleware's `config`. */
export function isLiteral(given: Node | null): boolean {
  const node = given && bare(given);
  if (node?.type === 'ArrayExpression') return node.elements.every(isLiteral);
  if (node?.type === 'ObjectExpression') {
    return node.properties.every((each) => each.type === 'ObjectProperty' && !each.computed && isLiteral(each.value));
  }
  return stringOf(node) !== undefined || /^(Boolean|Numeric|Null|RegExp)Literal$/.test(node?.type ?? '');
}

/** The value of a node for which `isLiteral` holds. `undefined` for any other. */
export function literalValue(given: Node): unknown {
  const node = bare(given);
  if (!isLiteral(node)) return undefined;
  if (node.type === 'ArrayExpression') return node.elements.map((element) => literalValue(element!));
  if (node.type !== 'ObjectExpression') return stringOf(node) ?? ('value' in node ? node.value : null);
  const properties = node.properties as ObjectProperty[];
  return Object.fromEntries(properties.map(({ key, value }) => [nameOf(key), literalValue(value)]));
}

export interface Export {
  /** `*` for `export * from`. */
  name: string;
  /** The function or initial value, where the export statement itself declares it. */
  value?: Node;
  isType?: boolean;
}

/** The names that a pattern binds, in Babel's tree or in ESTree. */
export function patternNames(pattern: Node | ES.Node | null | undefined): string[] {
  if (pattern?.type === 'Identifier') return [pattern.name];
  if (pattern?.type === 'ObjectPattern') return pattern.properties.flatMap(patternNames);
  if (pattern?.type === 'ArrayPattern') return pattern.elements.flatMap(patternNames);
  if (pattern?.type === 'ObjectProperty' || pattern?.type === 'Property') return patternNames(pattern.value);
  if (pattern?.type === 'RestElement') return patternNames(pattern.argument);
  return pattern?.type === 'AssignmentPattern' ? patternNames(pattern.left) : [];
}

function exportsOfStatement(statement: Statement): Export[] {
  if (statement.type === 'ExportAllDeclaration') return statement.exportKind === 'type' ? [] : [{ name: '*' }];
  if (statement.type === 'ExportDefaultDeclaration') return [{ name: 'default', value: statement.declaration }];
  if (statement.type !== 'ExportNamedDeclaration') return [];
  const { declaration, specifiers } = statement;
  const isType = statement.exportKind === 'type';
  if (declaration?.type === 'VariableDeclaration') {
    return declaration.declarations.flatMap(({ id, init }) =>
      patternNames(id).map((name) => ({ name, value: id.type === 'Identifier' && init ? bare(init) : undefined })),
    );
  }
  // An overload's signature: the function itself follows.
  if (declaration?.type === 'TSDeclareFunction') return [];
  if (declaration && 'id' in declaration) return [{ name: nameOf(declaration.id!)!, value: declaration, isType }];
  return specifiers.map((specifier) => ({
    name: nameOf(specifier.exported)!,
    isType: isType || ('exportKind' in specifier && specifier.exportKind === 'type'),
  }));
}

export function exportsOf(program: Program): Export[] {
  return program.body.flatMap(exportsOfStatement);
}

export function isModuleExports(node: Node): boolean {
  return node.type === 'MemberExpression' && nameOf(node.object) === 'module' && nameOf(node.property) === 'exports';
}

export function isCommonJs(nodes: Node[]): boolean {
  return nodes.some(
    (node) => isModuleExports(node) || (node.type === 'MemberExpression' && nameOf(node.object) === 'exports'),
  );
}
