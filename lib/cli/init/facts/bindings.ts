import path from 'node:path';
import type { Node } from '@babel/types';
import { createImportResolver, type ImportResolver } from '../../../input/resolve-import.js';
import { readScript, type Script } from '../script.js';
import { isModuleExports, nameOf, propertyValue, requiredBy } from '../../../input/syntax.js';

/** An expression in its file, and the keys to take from its value. `node` is the program for a whole module. */
export interface Reference {
  script: Script;
  node: Node;
  keys: string[];
}

/** Finds what names stand for across the app's files. Nothing is run. */
export class Bindings {
  private readonly resolve: ImportResolver;

  constructor(private readonly root: string) {
    this.resolve = createImportResolver(root);
  }

  /** The app's own file that `script` loads as `specifier`. */
  load(script: Script, specifier: string, keys: string[]): Reference[] {
    const file = this.resolve(specifier, path.resolve(this.root, script.file));
    const loaded = file && path.isAbsolute(file) ? readScript(this.root, file) : undefined;
    return loaded ? [{ script: loaded, node: loaded.program, keys }] : [];
  }

  /** The declaration or import of `name`, if the file has just one. */
  declared(script: Script, name: string, keys: string[]): Reference[] {
    const found = script.nodes.flatMap((node): Reference[] => {
      if (node.type === 'FunctionDeclaration' && node.id?.name === name) return [{ script, node, keys }];
      if (node.type === 'VariableDeclarator' && node.init) {
        const taken = keysTo(node.id, name);
        return taken ? [{ script, node: node.init, keys: [...taken, ...keys] }] : [];
      }
      if (node.type !== 'ImportDeclaration') return [];
      const specifier = node.specifiers.find(({ local }) => local.name === name);
      if (!specifier) return [];
      const imported = specifier.type === 'ImportSpecifier' ? [nameOf(specifier.imported)!] : ['default'];
      const taken = specifier.type === 'ImportNamespaceSpecifier' ? [] : imported;
      return this.load(script, node.source.value, [...taken, ...keys]);
    });
    return found.length === 1 ? found : [];
  }

  /** The export of `script` that the first key names. */
  exported(script: Script, [name, ...keys]: string[]): Reference[] {
    if (name === undefined) return [];
    const whole = (node: Node): Reference => ({ script, node, keys: name === 'default' ? keys : [name, ...keys] });
    return script.program.body.flatMap((statement): Reference[] => {
      if (statement.type === 'ExpressionStatement') {
        const { expression: node } = statement;
        if (script.file.endsWith('.json')) return [whole(node)];
        return node.type === 'AssignmentExpression' && isModuleExports(node.left) ? [whole(node.right)] : [];
      }
      if (statement.type === 'ExportDefaultDeclaration')
        return name === 'default' ? [whole(statement.declaration)] : [];
      const from = requiredBy(statement);
      if (statement.type === 'ExportAllDeclaration') return this.load(script, from!, [name, ...keys]);
      if (statement.type !== 'ExportNamedDeclaration') return [];
      if (statement.declaration) {
        const { start, end } = statement;
        return this.declared(script, name, keys).filter(({ node }) => node.start! >= start! && node.end! <= end!);
      }
      const specifier = statement.specifiers.find(({ exported }) => nameOf(exported) === name);
      if (specifier?.type !== 'ExportSpecifier') return [];
      const local = specifier.local.name;
      return from ? this.load(script, from, [local, ...keys]) : this.declared(script, local, keys);
    });
  }
}

/** The keys by which a pattern such as `{ site: { url } }` gives `name` its value. */
function keysTo(pattern: Node, name: string): string[] | undefined {
  if (pattern.type === 'Identifier') return pattern.name === name ? [] : undefined;
  if (pattern.type !== 'ObjectPattern') return undefined;
  for (const property of pattern.properties) {
    const key = property.type === 'ObjectProperty' ? nameOf(property.key) : undefined;
    const value = key && propertyValue(property, key);
    const rest = value && keysTo(value, name);
    if (rest) return [key, ...rest];
  }
  return undefined;
}
