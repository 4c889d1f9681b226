import { createRequire } from 'node:module';
import { parseArgs } from 'node:util';
import { messageOf, UserError } from '../system/errors.js';
import type { Command, Invocation, Option, Options } from './command.js';

type Terminal = Pick<Invocation<Options>, 'cwd' | 'print' | 'note'>;

/** Each is loaded when it is named, so that one command never pays for another's imports. */
export const COMMANDS: Record<string, { summary: string; load(): Promise<{ command: Command }> }> = {
  create: { summary: 'Write a new site into a folder, and install it', load: () => import('./create.js') },
  init: { summary: 'Add content negotiation to the Next.js app in this folder', load: () => import('./init.js') },
  check: { summary: 'Prove that all formats of each built page say the same', load: () => import('./check.js') },
  audit: { summary: "Test any site's content negotiation from outside", load: () => import('./audit.js') },
  postbuild: {
    summary: 'After `next build`: learn which pages are public, convert and compress them',
    load: () => import('./postbuild.js'),
  },
  export: { summary: 'Write the built site as files, with an nginx config', load: () => import('./export.js') },
};

function columns(rows: [string, string][]): string {
  const width = Math.max(...rows.map(([left]) => left.length));
  return rows.map(([left, right]) => `  ${left.padEnd(width)}  ${right}`).join('\n');
}

function optionRow([name, { type, short, value = 'value', help }]: [string, Option]): [string, string] {
  return [`${short ? `-${short}, ` : '    '}--${name}${type === 'string' ? ` <${value}>` : ''}`, help];
}

const HELP = `Usage: next-negotiate <command> [options]

Commands:
${columns(Object.entries(COMMANDS).map(([name, { summary }]) => [name, summary]))}

Options:
  -h, --help     Show this help, or after a command, that command's
  -v, --version  Show the version

Exit status: 0 all is well, 1 findings, 2 wrong usage or could not run.`;

function parse(name: string, { options }: Command, args: string[]): Pick<Invocation<Options>, 'options' | 'operands'> {
  try {
    const { values, positionals } = parseArgs({ args, options, allowPositionals: true });
    return { options: values, operands: positionals };
  } catch (error) {
    // Only the first sentence: the rest is advice on `--` that fits none of our commands.
    const reason = messageOf(error).split(/\.\s/)[0];
    throw new UserError(`${reason}. Run \`next-negotiate ${name} --help\` for the options.`);
  }
}

async function runCommand(name: string, args: string[], terminal: Terminal): Promise<number> {
  if (!Object.hasOwn(COMMANDS, name))
    throw new UserError(`Unknown command '${name}'. The commands are: ${Object.keys(COMMANDS).join(', ')}.`);
  const { command } = await COMMANDS[name]!.load();
  const wanted = (command.operands ?? []).map((operand) => `<${operand}>`);
  const usage = ['Usage: next-negotiate', name, ...wanted, '[options]'].join(' ');
  if (args.includes('--help') || args.includes('-h')) {
    const options = columns([...Object.entries(command.options).map(optionRow), ['-h, --help', 'Show this help']]);
    terminal.print(`${usage}\n\n${COMMANDS[name]!.summary}\n\nOptions:\n${options}`);
    return 0;
  }
  const { options, operands } = parse(name, command, args);
  if (operands.length < wanted.length) throw new UserError(`Missing ${wanted[operands.length]}. ${usage}`);
  if (operands.length > wanted.length)
    throw new UserError(`Unexpected argument '${operands[wanted.length]}'. ${usage}`);
  return command.run({ ...terminal, options, operands });
}

/** Runs one command line, and resolves to its exit status. */
export async function run([name, ...args]: string[], terminal: Terminal): Promise<number> {
  if (name === 'help' && args[0]) return run([args[0], '--help'], terminal);
  try {
    if (name === undefined) terminal.note(HELP);
    else if (['help', '--help', '-h'].includes(name)) terminal.print(HELP);
    else if (['--version', '-v'].includes(name))
      terminal.print((createRequire(import.meta.url)('../../package.json') as { version: string }).version);
    else return await runCommand(name, args, terminal);
    return name === undefined ? 2 : 0;
  } catch (error) {
    // A system error (EACCES, ENOSPC) names its file, and its stack would tell the user nothing.
    const plain = !(error instanceof Error) || ['UserError', 'ContentError'].includes(error.name) || 'syscall' in error;
    terminal.note(`next-negotiate: ${plain ? messageOf(error) : error.stack}`);
    return 2;
  }
}
