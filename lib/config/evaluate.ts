import path from 'node:path';
import { createJiti } from 'jiti';
import { importsOf } from '../input/imports-of.js';
import { refusal, ContentError } from '../input/problems.js';
import { createImportResolver, findTsconfig } from '../input/resolve-import.js';
import type { ConfigFile } from './locate.js';

/** The app's own files that `entry` imports, at any depth. A change in one is a change of the config. */
export function localImports(entry: string, onTry?: (target: string) => void): string[] {
  const resolve = createImportResolver(path.dirname(entry), onTry);
  const files = new Set([entry]);
  for (const file of files) {
    for (const specifier of importsOf(file)) {
      const target = resolve(specifier, file);
      if (target && path.isAbsolute(target)) files.add(target);
    }
  }
  return [...files].slice(1);
}

function failure(error: unknown, files: string[]): ContentError {
  const { message, stack = '' } = error instanceof Error ? error : new Error(String(error));
  const places = [...`${message}\n${stack}`.matchAll(/([^\n]*?):(\d+):\d+/g)].flatMap(([, before, line]) => {
    const file = files.find((candidate) => before!.endsWith(candidate));
    return file ? [{ file, line: Number(line) }] : [];
  });
  const reason = `The config could not be loaded: ${message.split('\n')[0]!.trim()}`;
  const fix = 'Correct the code there, and check that all it imports is installed.';
  return refusal(places[0] ?? { file: files[0]!, line: 1 }, reason, fix);
}

/** Runs the config and returns its default export. */
export async function evaluateConfig({ file, text }: ConfigFile, imports: string[]): Promise<unknown> {
  const jiti = createJiti(file, {
    moduleCache: false,
    fsCache: false,
    interopDefault: true,
    jsx: { runtime: 'automatic' },
    tsconfigPaths: findTsconfig(path.dirname(file)) ?? false,
  });
  // In its async mode jiti leaves JavaScript modules to Node, which never reads one twice.
  const async = !imports.some((name) => /\.m?js$/.test(name)) || /\bawait\b/.test(text);
  try {
    const exports = (await jiti.evalModule(text, { filename: file, async, forceTranspile: true })) as object;
    // A default export that is re-exported from another module is a getter.
    const own = Object.getOwnPropertyDescriptor(exports, 'default');
    if ('__esModule' in exports) return own?.get ? own.get() : own?.value;
    return /\bmodule\.exports\b/.test(text) ? { ...exports } : undefined;
  } catch (error) {
    throw failure(error, [file, ...imports]);
  }
}
