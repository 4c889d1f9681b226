import { generate } from 'astring';
import { analyze } from 'eslint-scope';
import type * as ES from 'estree-jsx';
import { buildJsx } from 'estree-util-build-jsx';
import { visit } from 'estree-util-visit';
import type { Declaration, FileCode } from './declarations.js';
import { Unknown, attempt, isRecord, toData, type Scope } from './values.js';

/** The file that an expression comes from: its declarations, its scope and its imports. */
export interface CodeOrigin {
  code: FileCode;
  scope: Scope;
  /** Where the import of a local name leads, if a bundler can load it. */
  bundled(name: string): string | undefined;
}

function toProgram(node: Declaration | ES.ReturnStatement): ES.Program {
  const statement: ES.Statement =
    node.type === 'VariableDeclarator' ? { type: 'VariableDeclaration', kind: 'let', declarations: [node] } : node;
  const program: ES.Program = { type: 'Program', sourceType: 'module', body: [structuredClone(statement)] };
  // eslint-scope needs ranges, which the code that a remark plugin adds may lack.
  visit(program, (each) => void (each.range ??= [0, 0]));
  return program;
}

/** Refuses a call that a server component, or a bundler with no context, cannot make. */
function checkCall(node: ES.Node): void {
  const callee = node.type === 'CallExpression' ? node.callee : undefined;
  const called = (callee?.type === 'MemberExpression' ? callee.property : callee) as ES.Identifier | undefined;
  const name = node.type === 'ImportExpression' ? 'import' : called?.name;
  if (node.type === 'ImportExpression' || /^(use[A-Z]|createContext$|require$)/.test(name ?? ''))
    throw new Unknown(`it calls ${name}(), which works only in a file of its own`);
}

/** Each use of a name that a program does not declare, with the key that is read from it. `*` is any other use. */
function referencesOf(program: ES.Program): { name: string; key: string; isTag: boolean }[] {
  const { through } = analyze(program, {
    ecmaVersion: 2024,
    sourceType: 'module',
    jsx: true,
    ignoreEval: true,
  }).globalScope!;
  const outer = new Set<unknown>(through.map(({ identifier }) => identifier));
  const found: ReturnType<typeof referencesOf> = [];
  visit(program, (node, _key, _index, ancestors) => {
    checkCall(node);
    if (!outer.has(node)) return;
    const parent = ancestors.at(-1)!;
    const key = parent.type === 'MemberExpression' && !parent.computed ? (parent.property as ES.Identifier).name : '*';
    found.push({ name: (node as ES.Identifier).name, key, isTag: node.type === 'JSXIdentifier' });
  });
  return found;
}

type Statement = { references: ReturnType<typeof referencesOf>; source: string };

/** A declaration is read once, however many expressions use it. */
const statementsRead = new WeakMap<ES.Node, Statement | Unknown>();

function readStatement(node: Declaration | ES.ReturnStatement): Statement {
  const read = (): Statement => {
    const program = toProgram(node);
    const references = referencesOf(program);
    buildJsx(program, { runtime: 'classic', pragma: '_createElement', pragmaFrag: '_Fragment' });
    return { references, source: generate(program).trim() };
  };
  const result = statementsRead.get(node) ?? attempt(read);
  statementsRead.set(node, result);
  if (result instanceof Unknown) throw result;
  return result;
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

/** What one expression needs in order to run, apart from the imports, which it names. Throws `Unknown` if it cannot. */
function compile(expression: ES.Expression, { code, scope, bundled }: CodeOrigin): [imports: string[], body: string] {
  const imports = new Set<string>();
  const components = new Set<string>();
  const seen = new Set<Declaration>();
  const data = new Map<string, Set<string>>();
  const statements: string[] = [];
  // Each declaration follows those that it uses.
  function gather(node: Declaration | ES.ReturnStatement): void {
    const { references, source } = readStatement(node);
    const tags = new Set(references.filter(({ isTag }) => isTag).map(({ name }) => name));
    for (const { name, key } of references) {
      const declaration = code.declarations.get(name);
      const isImport = code.imports.has(name);
      if (declaration) {
        if (seen.has(declaration)) continue;
        seen.add(declaration);
        gather(declaration);
      } else if (bundled(name) !== undefined) imports.add(name);
      else if (!isImport && tags.has(name) && attempt(() => scope.get(name)) instanceof Unknown) components.add(name);
      else if (isImport || !(name in globalThis)) data.set(name, (data.get(name) ?? new Set<string>()).add(key));
    }
    statements.push(source);
  }
  gather({ type: 'ReturnStatement', argument: expression });
  const body = [
    ...[...data].map(([name, keys]) => dataSource(name, keys, scope)),
    ...[...components].map((name) => `const ${name} = _component(${JSON.stringify(name)});`),
    ...statements,
  ].join('\n');
  scope.spend(body.length);
  return [[...imports], body];
}

export function whyCannotRun(expression: ES.Expression, origin: CodeOrigin): string | undefined {
  const result = attempt(() => compile(expression, origin));
  return result instanceof Unknown ? result.reason : undefined;
}

/** The name of `key`, which is `prefix` and its number among `names`. */
function nameFor(names: Map<string, string>, key: string, prefix: string): string {
  if (!names.has(key)) names.set(key, prefix + names.size);
  return names.get(key)!;
}

/**
 * Collects the code that a page runs when it renders. Each piece is an exported function that holds just what it
 * needs, so that one which throws takes no other with it. Its argument finds the app's components by name.
 */
export class PageModule {
  private readonly imports = new Map<string, string>();
  private readonly effects = new Set<string>();
  private readonly pieces = new Map<string, string>();

  /** Returns the name of the export that computes `expression`. Throws `Unknown` if it could not run. */
  add(expression: ES.Expression, origin: CodeOrigin): string {
    const [imports, body] = compile(expression, origin);
    const aliases = imports.map((local) => {
      const imported = origin.code.imports.get(local)!.imported!;
      const name = /^[\w$]+$/.test(imported) ? imported : JSON.stringify(imported);
      const clause = imported === '*' ? '* as \0' : `{ ${name} as \0 }`;
      const statement = `import ${clause} from ${JSON.stringify(origin.bundled(local))};`;
      return `const ${local} = ${nameFor(this.imports, statement, '_import')};`;
    });
    return nameFor(this.pieces, [...aliases, body].join('\n'), 'code');
  }

  addEffect(target: string): void {
    this.effects.add(`import ${JSON.stringify(target)};`);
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
