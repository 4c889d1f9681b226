import type * as ES from 'estree-jsx';
import type { Node } from '../../document/nodes.js';
import { patternNames } from '../../input/syntax.js';

export interface Import {
  specifier: string;
  /** The name that the module exports it under: `default`, `*` or another. None for an effect. */
  imported?: string;
  line: number;
}

export type Declaration = ES.VariableDeclarator | ES.FunctionDeclaration | ES.ClassDeclaration;

/** The top level of an MDX file's code. */
export interface FileCode {
  imports: Map<string, Import>;
  /** `import './x.css'` */
  effects: Import[];
  declarations: Map<string, Declaration>;
  /** The line of `export default`. */
  layoutLine?: number;
}

function statementsOf(node: { data?: object }): ES.Program['body'] {
  return (node.data as { estree?: ES.Program } | undefined)?.estree?.body ?? [];
}

/** The expression between a node's braces. None for a comment. */
export function expressionOf(node: { data?: object }): ES.Expression | undefined {
  return (statementsOf(node)[0] as ES.ExpressionStatement | undefined)?.expression;
}

export function codeLine(node: ES.Node): number {
  return node.loc?.start.line ?? 1;
}

function importedName(specifier: ES.ImportDeclaration['specifiers'][number]): string {
  if (specifier.type !== 'ImportSpecifier') return specifier.type === 'ImportDefaultSpecifier' ? 'default' : '*';
  return specifier.imported.type === 'Identifier' ? specifier.imported.name : String(specifier.imported.value);
}

export function readCode(scripts: Node[]): FileCode {
  const code: FileCode = { imports: new Map(), effects: [], declarations: new Map() };
  for (const statement of scripts.flatMap(statementsOf)) {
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
