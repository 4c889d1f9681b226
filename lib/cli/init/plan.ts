import { isUtf8 } from 'node:buffer';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { isFile } from '../../system/files.js';
import { Editor, Unsafe } from './editor.js';

/** File names are relative to the app, with forward slashes. A new file has no `before`, and a deleted one no `text`. */
export interface Change {
  file: string;
  before?: string;
  text?: string;
  /** Where it moves to, unchanged. */
  to?: string;
}

/** Changes to the app's files that are not made yet. Each step reads the files as the earlier ones left them. */
export class Plan {
  readonly changes: Change[] = [];
  /** What is left for the user, since it cannot be done safely. */
  readonly todos: string[] = [];
  readonly notes: string[] = [];

  constructor(private readonly root: string) {}

  private lastChange(file: string): Change | undefined {
    return this.changes.findLast((change) => change.file === file || change.to === file);
  }

  read(file: string): string | undefined {
    const change = this.lastChange(file);
    if (change && change.to !== file) return change.text;
    const source = path.join(this.root, change?.file ?? file);
    return isFile(source) ? readFileSync(source, 'utf8') : undefined;
  }

  /** `undefined` deletes the file. */
  write(file: string, text: string | undefined): void {
    const change = this.lastChange(file);
    if (change?.text !== undefined) change.text = text;
    else this.changes.push({ file, before: this.read(file), text });
  }

  create(file: string, ...lines: string[]): void {
    this.changes.push({ file, text: lines.join('\n') + '\n' });
  }

  leave(file: string, reason: string, lines: string[]): void {
    const indented = lines.map((line) => line && `  ${line}`);
    this.todos.push([`${file} was left as it is: ${reason}. It needs:`, '', ...indented].join('\n'));
  }

  /** Runs `edit`. If `file` proves unsafe to edit, the user is given `lines` to add instead. */
  orByHand(file: string, lines: string[], edit: () => void): void {
    try {
      const source = path.join(this.root, file);
      if (isFile(source) && !isUtf8(readFileSync(source))) throw new Unsafe('it is not UTF-8');
      edit();
    } catch (error) {
      if (error instanceof Unsafe) this.leave(file, error.message, lines);
      else if (error instanceof SyntaxError) this.leave(file, `it does not parse: ${error.message}`, lines);
      else throw error;
    }
  }

  /** As `orByHand`, for a file of code or JSON. */
  edit(file: string, lines: string[], edit: (script: Editor) => void): void {
    this.orByHand(file, lines, () => {
      const script = new Editor(this.root, file, this.read(file)!);
      edit(script);
      if (script.edits.hasChanged()) this.write(file, script.edits.toString());
    });
  }
}
