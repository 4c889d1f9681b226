import type * as ES from 'estree-jsx';
import type { Node } from '../../document/nodes.js';
import { refusal } from '../../input/problems.js';
import { patternNames } from '../../input/syntax.js';
import type { SourceText } from '../types.js';
import { GLOBALS } from './builtins.js';
import { bind, evaluate } from './evaluate.js';
import { Unknown, attempt, type Scope } from './values.js';

export interface Import {
  specifier: string;
  /** The name that the module exports it under: `default`, `*` or another. */
  imported: string;
  line: number;
}

export type Declaration = ES.VariableDeclarator | ES.FunctionDeclaration | ES.ClassDeclaration;

/** The top level of an MDX file's code. */
export interface FileCode {
  imports: Map<string, Import>;
  /** `import './x.css'` */
  effects: Omit<Import, 'imported'>[];
  declarations: Map<string, Declaration>;
  /** The line of `export default`. */
  layoutLine?: number;
}

const BASE_STEPS = 500_000;
const STEPS_PER_CHARACTER = 12;
const MAX_STEPS = 5_000_000;

export function programOf(node: { data?: object }): ES.Program | undefined {
  return (node.data as { estree?: ES.Program } | undefined)?.estree;
}

/** The expression between a node's braces. None for a comment. */
export function expressionOf(node: { data?: object }): ES.Expression | undefined {
  return (programOf(node)?.body[0] as ES.ExpressionStatement | undefined)?.expression;
}

export function codeLine(node: ES.Node): number {
  return node.loc?.start.line ?? 1;
}

function importedName(specifier: ES.ImportDeclaration['specifiers'][number]): string {
  if (specifier.type !== 'ImportSpecifier') return specifier.type === 'ImportDefaultSpecifier' ? 'default' : '*';
  return specifier.imported.type === 'Identifier' ? specifier.imported.name : String(specifier.imported.value);
}

export function readCode(tree: Node): FileCode {
  const code: FileCode = { imports: new Map(), effects: [], declarations: new Map() };
  const blocks = (node: Node): Node[] =>
    node.type === 'mdxjsEsm'
      ? [node]
      : /^(root|directive|mdxJsxFlowElement)$/.test(node.type)
        ? node.children!.flatMap(blocks)
        : [];
  for (const statement of blocks(tree).flatMap((node) => programOf(node)?.body ?? [])) {
    if (statement.type === 'ImportDeclaration') {
      const from = { specifier: String(statement.source.value), line: codeLine(statement) };
      if (statement.specifiers.length === 0) code.effects.push(from);
      for (const each of statement.specifiers)
        code.imports.set(each.local.name, { ...from, imported: importedName(each) });
    } else if (statement.type === 'ExportDefaultDeclaration') code.layoutLine = codeLine(statement);
    else if (statement.type === 'ExportNamedDeclaration' && statement.declaration) {
      const { declaration } = statement;
      for (const each of declaration.type === 'VariableDeclaration' ? declaration.declarations : [declaration]) {
        for (const name of patternNames(each.id)) code.declarations.set(name, each);
      }
    }
  }
  return code;
}

/** Bounds the work that a page may take by the length of its sources, so that a few lines cannot take minutes. */
export function createBudget({ file, body }: SourceText): { spend: Scope['spend']; allow(source: SourceText): void } {
  let [spent, characters] = [0, body.length];
  return {
    allow: (source) => void (characters += source.body.length),
    spend(steps) {
      const limit = Math.min(BASE_STEPS + characters * STEPS_PER_CHARACTER, MAX_STEPS);
      if ((spent += steps) <= limit) return;
      const message = `The code, components and imports of this page expand past ${limit.toLocaleString('en')} steps.`;
      const fix = 'Look for something that repeats or includes itself, or move the work into a component.';
      throw refusal({ file, line: 1 }, message, fix);
    },
  };
}

/** The scope of a file's top level. A declaration is evaluated when first used; `outer.get` has all other names. */
export function fileScope({ declarations, imports }: FileCode, outer: Scope): Scope {
  const values = new Map<string, unknown>();
  function compute(name: string, node: Declaration): unknown {
    if (node.type !== 'VariableDeclarator') return evaluate(node, scope);
    const names = new Map<string, unknown>();
    bind(node.id, node.init ? evaluate(node.init, scope) : undefined, names, scope);
    return names.get(name);
  }
  function get(name: string): unknown {
    const node = declarations.get(name);
    if (!node) return Object.hasOwn(GLOBALS, name) && !imports.has(name) ? GLOBALS[name] : outer.get(name);
    if (!values.has(name)) {
      values.set(name, new Unknown(`"${name}" is defined by itself`));
      values.set(
        name,
        attempt(() => compute(name, node)),
      );
    }
    if (values.get(name) instanceof Unknown) throw values.get(name);
    return values.get(name);
  }
  const scope = { ...outer, get };
  return scope;
}
