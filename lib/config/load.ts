import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { decodeText } from '../input/decode.js';
import { refusal } from '../input/problems.js';
import { evaluateConfig, localImports } from './evaluate.js';
import { resolveConfig, type ResolvedConfig } from './resolve.js';
import { validateConfig } from './validate.js';

/** Every place where the config may be, in order. */
export function configFiles(root: string): string[] {
  return ['ts', 'mts', 'js', 'mjs'].map((extension) => path.resolve(root, `negotiate.config.${extension}`));
}

/** Reads the app's config afresh. Throws a `ContentError` if it is bad. */
export async function loadConfig(root: string): Promise<ResolvedConfig> {
  const [file, second] = configFiles(root).filter((candidate) => existsSync(candidate));
  if (!file) return resolveConfig({}, { file: configFiles(root)[0]!, text: '' });
  if (second)
    throw refusal({ file: second, line: 1 }, `${path.basename(file)} is a config too.`, 'Keep one of the two.');
  const source = { file, text: decodeText(readFileSync(file), file) };
  const imports = localImports(file);
  return resolveConfig(validateConfig(await evaluateConfig(source, imports), source), source, imports);
}
