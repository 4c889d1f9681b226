import { readFileSync } from 'node:fs';
import path from 'node:path';
import type { Node, Program } from '@babel/types';
import { descendants, parseProgram, requiredBy } from './syntax.js';

/** One of the app's source files, parsed. */
export class Script {
  readonly program: Program;
  readonly nodes: Node[];
  /** Its imports, and the declarators of its top-level constants. */
  readonly constants: Node[];

  constructor(
    readonly root: string,
    readonly file: string,
    readonly text: string,
  ) {
    this.program = parseProgram(file, text);
    this.nodes = descendants(this.program);
    this.constants = this.program.body.flatMap((statement): Node[] => {
      const node = statement.type === 'ExportNamedDeclaration' ? statement.declaration : statement;
      if (node?.type === 'ImportDeclaration') return [node];
      return node?.type === 'VariableDeclaration' && node.kind === 'const' ? node.declarations : [];
    });
    // The parser reads JSON inside brackets, which moves each position by one.
    if (!file.endsWith('.json')) return;
    for (const node of this.nodes) Object.assign(node, { start: node.start! - 1, end: node.end! - 1 });
  }

  source(node: Node): string {
    return this.text.slice(node.start!, node.end!);
  }

  /** Whether it imports, re-exports or requires `specifier`. */
  loads(specifier: string): boolean {
    return this.nodes.some((node) => requiredBy(node) === specifier);
  }
}

/** `undefined` for a file that is missing or does not parse, which Next reports. */
export function readScript(root: string, file: string | undefined): Script | undefined {
  try {
    return file ? new Script(root, file, readFileSync(path.resolve(root, file), 'utf8')) : undefined;
  } catch {
    return undefined;
  }
}
