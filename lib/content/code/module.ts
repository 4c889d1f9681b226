import { generate } from 'astring';
import type * as ES from 'estree-jsx';
import { buildJsx } from 'estree-util-build-jsx';
import type { Declaration, FileCode } from './declarations.js';
import { referencesOf } from './references.js';
import { Unknown, attempt, isRecord, toData, type Scope } from './values.js';

/** The file that an expression comes from: its declarations, its scope and its imports. */
export interface CodeOrigin {
  code: FileCode;
  scope: Scope;
  /** Where the import of a local name leads, if a bundler can load it. */
  bundled(name: string): string | undefined;
}

/** The imports, declarations and data that one expression needs in order to run. */
interface Needs {
  imports: Map<string, string>;
  /** Ordered so that each declaration follows those that it uses. */
  declarations: Set<Declaration>;
  /** Names whose values the compiler has, with the keys in use. */
  data: Map<string, Set<string>>;
  components: Set<string>;
}

function gather(node: ES.Node, origin: CodeOrigin, needs: Needs, seen = new Set<Declaration>()): void {
  const { names, components, forbidden } = referencesOf(node);
  if (forbidden) throw new Unknown(`it calls ${forbidden}(), which works only in a file of its own`);
  for (const [name, keys] of names) {
    const declaration = origin.code.declarations.get(name);
    const target = origin.bundled(name);
    const isImport = origin.code.imports.has(name);
    if (declaration) {
      if (seen.has(declaration)) continue;
      gather(declaration, origin, needs, seen.add(declaration));
      needs.declarations.add(declaration);
    } else if (target !== undefined) {
      needs.imports.set(name, target);
    } else if (!isImport && components.has(name) && attempt(() => origin.scope.get(name)) instanceof Unknown) {
      needs.components.add(name);
    } else if (isImport || !(name in globalThis)) {
      needs.data.set(name, new Set([...(needs.data.get(name) ?? []), ...keys]));
    }
  }
}

/** Only the keys in use are written out: the rest of the front matter is private. */
function dataSource(name: string, keys: Set<string>, scope: Scope): string {
  const value = scope.get(name);
  const used =
    isRecord(value) && !keys.has('*') ? Object.fromEntries([...keys].map((key) => [key, value[key]])) : value;
  const data = toData(used, scope, () => {
    throw new Unknown(`it mixes "${name}" with code that has to be run`);
  });
  return `const ${name} = ${JSON.stringify(data)};`;
}

function toSource(statement: ES.Statement): string {
  const program: ES.Program = { type: 'Program', sourceType: 'module', body: [structuredClone(statement)] };
  buildJsx(program, { runtime: 'classic', pragma: '_createElement', pragmaFrag: '_Fragment' });
  return generate(program).trim();
}

function declare(node: Declaration): ES.Statement {
  return node.type === 'VariableDeclarator' ? { type: 'VariableDeclaration', kind: 'let', declarations: [node] } : node;
}

/**
 * Collects the code that a page runs when it renders. Each piece is an exported function that holds just what it
 * needs, so that one which throws takes no other with it. Its argument finds the app's components by name.
 */
export class PageModule {
  private readonly imports = new Map<string, string>();
  private readonly effects = new Set<string>();
  private readonly pieces = new Map<string, string>();

  /** Throws `Unknown` if `expression` could not run. */
  check(expression: ES.Expression, origin: CodeOrigin): void {
    new PageModule().add(expression, origin);
  }

  /** Returns the name of the export that computes `expression`. Throws `Unknown` if it could not run. */
  add(expression: ES.Expression, origin: CodeOrigin): string {
    const needs: Needs = { imports: new Map(), declarations: new Set(), data: new Map(), components: new Set() };
    gather(expression, origin, needs);
    const body = [
      ...[...needs.data].map(([name, keys]) => dataSource(name, keys, origin.scope)),
      ...[...needs.components].map((name) => `const ${name} = _component(${JSON.stringify(name)});`),
      ...[...needs.imports].map(
        ([name, target]) => `const ${name} = ${this.alias(origin.code.imports.get(name)!.imported, target)};`,
      ),
      ...[...needs.declarations].map((node) => toSource(declare(node))),
      toSource({ type: 'ReturnStatement', argument: expression }),
    ].join('\n');
    origin.scope.spend(body.length);
    if (!this.pieces.has(body)) this.pieces.set(body, `code${this.pieces.size}`);
    return this.pieces.get(body)!;
  }

  addEffect(target: string): void {
    this.effects.add(`import ${JSON.stringify(target)};`);
  }

  private alias(imported: string, target: string): string {
    const name = /^[\w$]+$/.test(imported) ? imported : JSON.stringify(imported);
    const key = `import ${imported === '*' ? '* as \0' : `{ ${name} as \0 }`} from ${JSON.stringify(target)};`;
    if (!this.imports.has(key)) this.imports.set(key, `_import${this.imports.size}`);
    return this.imports.get(key)!;
  }

  source(): string | undefined {
    if (this.pieces.size + this.effects.size === 0) return undefined;
    return [
      'import { createElement as _createElement, Fragment as _Fragment } from "react";',
      ...this.effects,
      ...[...this.imports].map(([statement, alias]) => statement.replace('\0', alias)),
      ...[...this.pieces].map(([body, name]) => `export async function ${name}(_component) {\n${body}\n}`),
      '',
    ].join('\n');
  }
}
