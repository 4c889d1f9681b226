import { createRequire, isBuiltin } from 'node:module';
import path from 'node:path';
import { createPathsMatcher, parseTsconfig } from 'get-tsconfig';
import { createJiti } from 'jiti';
import { findFile, isFile } from '../system/files.js';

export type ImportResolver = (specifier: string, fromFile: string) => string | undefined;

const EXTENSIONS = ['.tsx', '.ts', '.jsx', '.js', '.mjs', '.mts', '.cjs', '.json', '.mdx', '.md'];

export function findTsconfig(root: string): string | undefined {
  return ['tsconfig.json', 'jsconfig.json'].map((name) => path.join(root, name)).find(isFile);
}

function aliasesOf(root: string): (specifier: string) => string[] {
  const file = findTsconfig(root);
  try {
    return (file && createPathsMatcher({ path: file, config: parseTsconfig(file) })) || (() => []);
  } catch {
    // Next reports a broken tsconfig itself.
    return () => [];
  }
}

/** The file that a bundler would take for a path, which may lack its extension or name a folder. */
function complete(target: string, onTry?: (file: string) => void): string | undefined {
  const candidates = [
    target,
    ...EXTENSIONS.map((extension) => target + extension),
    ...EXTENSIONS.map((extension) => path.join(target, `index${extension}`)),
    ...['.ts', '.tsx'].map((extension) => target.replace(/\.jsx?$/, extension)),
  ];
  for (const candidate of candidates) {
    onTry?.(candidate);
    const file = findFile(candidate);
    if (file) return file;
  }
  return undefined;
}

/**
 * Resolves imports as the app's bundler will: to an absolute file, or to the specifier itself for a package. `onTry` is
 * called with each local path that was looked for.
 */
export function createImportResolver(root: string, onTry?: (target: string) => void): ImportResolver {
  const aliases = aliasesOf(root);
  // Packages are looked for from the app, where the generated modules are, wherever the content is.
  const jiti = createJiti(path.join(root, 'package.json'), { fsCache: false });
  const installed = new Map<string, boolean>();

  return (specifier, fromFile) => {
    const local = /^\.\.?(\/|$)/.test(specifier) || path.isAbsolute(specifier);
    const targets = local ? [path.resolve(root, path.dirname(fromFile), specifier)] : aliases(specifier);
    for (const target of targets.map((name) => path.resolve(name))) {
      const file = complete(target, onTry);
      if (file) return file;
    }
    if (local || /^(?!node:)[a-z]+:/i.test(specifier)) return undefined;
    if (!installed.has(specifier))
      installed.set(specifier, isBuiltin(specifier) || jiti.esmResolve(specifier, { try: true }) !== undefined);
    return installed.get(specifier) ? specifier : undefined;
  };
}

/** The file that the app at `root` gets for a package's `specifier`, if that is installed. */
export function findInstalled(root: string, specifier: string): string | undefined {
  try {
    return createRequire(path.join(root, 'package.json')).resolve(specifier);
  } catch {
    return undefined;
  }
}
