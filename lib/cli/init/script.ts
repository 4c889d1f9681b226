import { isUtf8 } from 'node:buffer';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import type { Node, Program } from '@babel/types';
import MagicString from 'magic-string';
import { messageOf } from '../../system/errors.js';
import { isFile } from '../../system/files.js';
import { Unsafe, type Change } from './step.js';
import { descendants, parseProgram, requiredBy } from '../../input/syntax.js';

/** One of the app's source files. Edits go in by position, so all else keeps its bytes. */
export class Script {
  readonly text: string;
  readonly program: Program;
  readonly nodes: Node[];
  readonly edits: MagicString;

  /** `pending` is its text after an earlier step's edit. */
  constructor(
    root: string,
    readonly file: string,
    pending?: string,
  ) {
    const bytes = pending === undefined ? readFileSync(path.resolve(root, file)) : Buffer.from(pending);
    if (!isUtf8(bytes)) throw new Unsafe('it is not UTF-8');
    this.text = bytes.toString();
    try {
      this.program = parseProgram(file, this.text);
    } catch (error) {
      throw new Unsafe(`it does not parse: ${messageOf(error)}`);
    }
    this.nodes = descendants(this.program);
    this.edits = new MagicString(this.text);
  }

  source(node: Node): string {
    return this.text.slice(node.start!, node.end!);
  }

  /** Whether it imports, re-exports or requires `specifier`. */
  loads(specifier: string): boolean {
    return this.nodes.some((node) => requiredBy(node) === specifier);
  }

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

  change(): Change {
    return { kind: 'edit', file: this.file, before: this.text, text: this.edits.toString() };
  }
}

/** Reads a file that is only inspected. One that is missing or cannot be parsed gives `undefined`. */
export function readScript(root: string, file: string | undefined): Script | undefined {
  try {
    return file && isFile(path.resolve(root, file)) ? new Script(root, file) : undefined;
  } catch (error) {
    if (error instanceof Unsafe) return undefined;
    throw error;
  }
}
