import type { parseArgs } from 'node:util';

export interface Option {
  type: 'boolean' | 'string';
  short?: string;
  multiple?: boolean;
  /** What `--help` calls its value: `url` gives `--name <url>`. */
  value?: string;
  help: string;
}

export type Options = Record<string, Option>;

export interface Invocation<O extends Options> {
  options: ReturnType<typeof parseArgs<{ options: O }>>['values'];
  /** Exactly as many as the command declares. */
  operands: string[];
  cwd: string;
  /** Writes a line of the report to standard output. */
  print(line: string): void;
  /** Writes a line of progress to standard error. */
  note(line: string): void;
}

export interface Command<O extends Options = Options> {
  /** The names of its positional arguments, all of them required. */
  operands?: string[];
  options: O;
  /** Resolves to 0 if all is well and 1 for findings. Throws a `UserError` if it cannot run. */
  run(invocation: Invocation<O>): Promise<0 | 1>;
}

/** Types `run`'s options from their declaration. */
export function defineCommand<const O extends Options>(command: Command<O>): Command {
  return command as unknown as Command;
}
