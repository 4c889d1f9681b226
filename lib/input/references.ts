// Finds what names stand for across the app's files. Nothing is run.
import path from 'node:path';
import type { Node } from '@babel/types';
import { createImportResolver } from './resolve-import.js';
import { bare, exportsOf, isModuleExports, nameOf, propertyValue, requiredBy, stringOf } from './syntax.js';
import { readScript, type Script } from './script.js';

/** An expression in its file, and the keys to take from its value. `node` is the program for a whole module. */
export interface Reference {
  script: Script;
  node: Node;
  keys: string[];
}

/** Where names are looked up. Among all `nodes`, the answer is a guess, since a variable may be set again. */
type Scope = 'constants' | 'nodes';

/** Imports can lead in a circle. */
export const MAX_STEPS = 200;

/** The app's own file that `script` loads as `specifier`. */
export function load({ root, file }: Script, specifier: string, keys: string[]): Reference[] {
  const target = createImportResolver(root)(specifier, file);
  const script = target && path.isAbsolute(target) ? readScript(root, target) : undefined;
  return script ? [{ script, node: script.program, keys }] : [];
}

/** The keys by which a pattern such as `{ site: { url } }` gives `name` its value. */
function keysTo(pattern: Node, name: string): string[] | undefined {
  if (pattern.type === 'Identifier') return pattern.name === name ? [] : undefined;
  for (const property of pattern.type === 'ObjectPattern' ? pattern.properties : []) {
    if (property.type !== 'ObjectProperty' || property.computed) continue;
    const key = nameOf(property.key);
    const rest = keysTo(property.value, name);
    if (key && rest) return [key, ...rest];
  }
  return undefined;
}

/** The declaration or import of `name`, if the file has just one. */
export function declared(script: Script, name: string, keys: string[], scope: Scope): Reference[] {
  const found = script[scope].flatMap((node): Reference[] => {
    if (node.type === 'FunctionDeclaration' && node.id?.name === name) return [{ script, node, keys }];
    if (node.type === 'VariableDeclarator' && node.init) {
      const taken = keysTo(node.id, name);
      return taken ? [{ script, node: bare(node.init), keys: [...taken, ...keys] }] : [];
    }
    if (node.type !== 'ImportDeclaration') return [];
    const specifier = node.specifiers.find(({ local }) => local.name === name);
    if (!specifier) return [];
    const imported = specifier.type === 'ImportSpecifier' ? nameOf(specifier.imported)! : 'default';
    return load(script, node.source.value, specifier.type === 'ImportNamespaceSpecifier' ? keys : [imported, ...keys]);
  });
  return found.length === 1 ? found : [];
}

/** The export of `script` that the first key names. */
function exported(script: Script, [name, ...keys]: string[], scope: Scope): Reference[] {
  if (name === undefined) return [];
  const isOwn = exportsOf(script.program).some((each) => each.name === name);
  const whole = (node: Node): Reference[] => [{ script, node, keys: name === 'default' ? keys : [name, ...keys] }];
  return script.program.body.flatMap((statement) => {
    const from = requiredBy(statement);
    if (statement.type === 'ExpressionStatement') {
      const { expression: node } = statement;
      if (script.file.endsWith('.json')) return whole(node);
      return node.type === 'AssignmentExpression' && isModuleExports(node.left) ? whole(node.right) : [];
    }
    if (statement.type === 'ExportDefaultDeclaration') return name === 'default' ? whole(statement.declaration) : [];
    if (statement.type === 'ExportAllDeclaration') return isOwn ? [] : load(script, from!, [name, ...keys]);
    if (statement.type !== 'ExportNamedDeclaration') return [];
    const { declaration, start, end } = statement;
    if (declaration)
      return declared(script, name, keys, scope).filter(({ node }) => node.start! >= start! && node.end! <= end!);
    const specifier = statement.specifiers.find(({ exported }) => nameOf(exported) === name);
    if (specifier?.type !== 'ExportSpecifier') return [];
    const local = specifier.local.name;
    return from ? load(script, from, [local, ...keys]) : declared(script, local, keys, scope);
  });
}

/** Follows an export, a name or a property by one step, to what may supply its value, the preferred first. */
export function follow({ script, node, keys }: Reference, scope: Scope): Reference[] {
  if (node.type === 'Program') return exported(script, keys, scope);
  if (node.type === 'Identifier') return declared(script, node.name, keys, scope);
  if (node.type === 'MemberExpression' || node.type === 'OptionalMemberExpression') {
    const key = node.computed ? stringOf(node.property) : nameOf(node.property);
    return key === undefined ? [] : [{ script, node: node.object, keys: [key, ...keys] }];
  }
  if (node.type !== 'ObjectExpression' || keys.length === 0) return [];
  const written = node.properties.map((each) => propertyValue(each, keys[0]!)).findLast(Boolean);
  if (written) return [{ script, node: written, keys: keys.slice(1) }];
  const spreads = node.properties.filter((each) => each.type === 'SpreadElement');
  return spreads.reverse().map(({ argument }) => ({ script, node: argument, keys }));
}

/** `start`, and what it leads to for as long as there is just one way. */
export function trailOf(start: Reference, scope: Scope, steps: number = 0): Reference[] {
  const reference = { ...start, node: bare(start.node) };
  const next = steps < MAX_STEPS ? follow(reference, scope) : [];
  return [reference, ...(next.length === 1 ? trailOf(next[0]!, scope, steps + 1) : [])];
}
