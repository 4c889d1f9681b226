import type { Node } from '@babel/types';
import MagicString from 'magic-string';
import { Script } from '../../input/script.js';
import { requiredBy } from '../../input/syntax.js';

/** Says why a file must be left as it is. */
export class Unsafe extends Error {}

/** Edits go in by position, so all else keeps its bytes. */
export class Editor extends Script {
  readonly edits = new MagicString(this.text);

  /** Refuses a file in which a name that we are about to bring in means something else. */
  reserve(name: string): void {
    if (this.nodes.some((node) => node.type === 'Identifier' && node.name === name)) {
      throw new Unsafe(`it already uses the name ${name}`);
    }
  }

  /** `code` with this file's line ends. */
  withLineEnds(code: string): string {
    return this.text.includes('\r\n') ? code.replaceAll('\n', '\r\n') : code;
  }

  /** Adds a statement below the leading imports, or else above the code and the comments that belong to it. */
  addImport(statement: string): void {
    const { body, directives, interpreter } = this.program;
    const loading = (node: Node): boolean =>
      node.type === 'ImportDeclaration' ||
      (node.type === 'VariableDeclaration' && requiredBy(node.declarations[0]!.init) !== undefined);
    const rest = body.findIndex((node) => !loading(node));
    const last = body.slice(0, rest < 0 ? undefined : rest).at(-1) ?? directives.at(-1) ?? interpreter;
    if (!last) {
      // `// @ts-check` holds only above all code.
      const header = /^\uFEFF?(\/\/ *@ts-(no)?check.*\r?\n)?/.exec(this.text)![0];
      this.edits.prependLeft(header.length, this.withLineEnds(`${statement}\n\n`));
      return;
    }
    const trailing = /^[ \t]*(\/\/.*)?(?=\r?\n|$)/.exec(this.text.slice(last.end!))?.[0];
    const added = trailing === undefined ? `\n${statement}\n` : `\n${statement}`;
    this.edits.appendLeft(last.end! + (trailing?.length ?? 0), this.withLineEnds(added));
  }

  append(statement: string): void {
    const gap = this.text === '' ? '' : this.text.endsWith('\n') ? '\n' : '\n\n';
    this.edits.append(this.withLineEnds(`${gap}${statement}\n`));
  }
}
