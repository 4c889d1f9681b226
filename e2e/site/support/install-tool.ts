import { mkdirSync } from 'node:fs';
import path from 'node:path';
import { run } from '../../support/process';
import { scratch } from '../../support/scratch';

/** The checkers need Node 22 or later. `.ci/run` sets NODE24. */
export const NODE = parseInt(process.versions.node) >= 22 ? process.execPath : process.env.NODE24;

/** Installs a checker outside the project's own install, and gives the path of its command. */
export async function installTool(spec: string, command: string): Promise<string> {
  const dir = scratch(command);
  mkdirSync(dir, { recursive: true });
  await run('npm', ['install', '--prefix', dir, '--ignore-scripts', '--no-audit', '--prefer-offline', spec]);
  return path.join(dir, 'node_modules/.bin', command);
}
