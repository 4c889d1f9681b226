import { readFileSync, realpathSync } from 'node:fs';
import path from 'node:path';
import { createJiti } from 'jiti';
import { importsOf, SCRIPT_FILE } from '../../input/imports-of.js';
import { createImportResolver, type ImportResolver } from '../../input/resolve-import.js';
import { foldersUp, relativePath, segmentsWithin } from '../../system/files.js';
import { hashOf, hashOfValue } from '../../system/hash.js';
import { lockfilesOf } from '../output/code-hash.js';
import type { Run } from '../run.js';

/** Whether an import is left once the file is compiled: one of types, or in a string, is not. Next resolves a few itself. */
function isNeeded(specifier: string, file: string): boolean {
  const jiti = createJiti(file, { fsCache: false, jsx: true });
  const code = jiti.transform({ source: readFileSync(file, 'utf8'), filename: file, ts: true, jsx: true });
  return !/^(server|client)-only$|[?!]/.test(specifier) && code.includes(`require("${specifier}")`);
}

/** `entry` and all it imports by a relative path. `undefined` if any import leads nowhere. */
function closureOf(entry: string, resolve: ImportResolver): string[] | undefined {
  const files = new Set([entry]);
  for (const file of files) {
    for (const specifier of importsOf(file)) {
      const target = resolve(specifier, file);
      if (!target && isNeeded(specifier, file)) return undefined;
      if (target && specifier.startsWith('.')) files.add(target);
    }
  }
  return [...files];
}

/** Copies `files` into the store, and returns where the first one is. */
function copy(files: string[], { blobs }: Run): string {
  const base = foldersUp(path.dirname(files[0]!)).find((dir) => files.every((file) => segmentsWithin(dir, file)))!;
  const copies = files.map((file) => ({ name: relativePath(base, file), bytes: readFileSync(file) }));
  const folder = `modules/${hashOfValue(copies.map(({ name, bytes }) => [name, hashOf(bytes)]))}`;
  for (const { name, bytes } of copies) blobs.put(`${folder}/${name}`, bytes);
  return blobs.folder.path(`${folder}/${copies[0]!.name}`);
}

/**
 * Makes a resolver that only ever leads to code that the bundler can reach. Turbopack reads nothing outside the
 * workspace, and code there would not find the app's React. So a component beside such content is copied into the
 * store, with the files that it imports.
 */
export function createCodeResolver(run: Run): ImportResolver {
  const { root, config, observer } = run;
  const resolve = createImportResolver(root, observer?.file);
  // As Next finds it: the outermost folder with a lockfile.
  const lockfile = lockfilesOf(realpathSync(root)).at(-1);
  const workspace = lockfile ? path.dirname(lockfile) : realpathSync(root);
  return (specifier, fromFile) => {
    const target = resolve(specifier, fromFile);
    if (!target || !path.isAbsolute(target) || !(SCRIPT_FILE.test(target) || /\.(s?css|json)$/.test(target)))
      return target;
    const isOutside = !segmentsWithin(workspace, realpathSync(target));
    // Content that moved here from another site may bring components that need that site's packages.
    const isContent = config.mounts.some(({ dir }) => segmentsWithin(dir, target) && !segmentsWithin(dir, root));
    const files = isOutside || isContent ? closureOf(target, resolve) : [target];
    return files && (isOutside ? copy(files, run) : target);
  };
}
