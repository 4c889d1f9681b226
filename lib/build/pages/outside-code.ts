import { existsSync, readFileSync, realpathSync } from 'node:fs';
import path from 'node:path';
import { createJiti } from 'jiti';
import { importsOf, SCRIPT_FILE } from '../../input/imports-of.js';
import type { ImportResolver } from '../../input/resolve-import.js';
import { foldersUp, relativePath, segmentsWithin } from '../../system/files.js';
import { hashOf, hashOfValue } from '../../system/hash.js';
import { LOCKFILES } from '../output/code-hash.js';
import type { Run } from '../run.js';

/** Whether an import is left once the file is compiled: one of types, or in a string, is not. Next resolves a few itself. */
function isNeeded(specifier: string, file: string): boolean {
  const jiti = createJiti(file, { fsCache: false, jsx: true });
  const code = jiti.transform({ source: readFileSync(file, 'utf8'), filename: file, ts: true, jsx: true });
  return !/^(server|client)-only$|[?!]/.test(specifier) && code.includes(`require("${specifier}")`);
}

/**
 * Turbopack reads nothing outside the workspace, and code there would not find the app's React. So a component beside
 * such content is copied into the store, with the files that it imports.
 */
export class OutsideCode {
  /** As Next finds it: the outermost folder with a lockfile. */
  private readonly workspace: string;

  constructor(
    private readonly resolve: ImportResolver,
    private readonly run: Run,
  ) {
    const root = realpathSync(run.root);
    this.workspace =
      foldersUp(root).findLast((dir) => LOCKFILES.some((name) => existsSync(path.join(dir, name)))) ?? root;
  }

  /** Like `resolve`, but only ever leads to code that the bundler can reach. */
  resolveImport(specifier: string, fromFile: string): string | undefined {
    const target = this.resolve(specifier, fromFile);
    if (!target || !path.isAbsolute(target) || !(SCRIPT_FILE.test(target) || /\.(s?css|json)$/.test(target)))
      return target;
    if (!segmentsWithin(this.workspace, realpathSync(target))) return this.copy(target);
    // Content that moved here from another site may bring components that need that site's packages.
    const { root, config } = this.run;
    const isContent = config.mounts.some(({ dir }) => segmentsWithin(dir, target) && !segmentsWithin(dir, root));
    return isContent && !this.closureOf(target) ? undefined : target;
  }

  /** `entry` and all it imports by a relative path. `undefined` if any import leads nowhere. */
  private closureOf(entry: string): string[] | undefined {
    const files = new Set([entry]);
    for (const file of files) {
      for (const specifier of importsOf(file)) {
        const target = this.resolve(specifier, file);
        if (!target && isNeeded(specifier, file)) return undefined;
        if (target && specifier.startsWith('.')) files.add(target);
      }
    }
    return [...files];
  }

  private copy(entry: string): string | undefined {
    const files = this.closureOf(entry);
    if (!files) return undefined;
    const base = foldersUp(path.dirname(entry)).find((dir) => files.every((file) => segmentsWithin(dir, file)))!;
    const copies = files.map((file) => ({ name: relativePath(base, file), bytes: readFileSync(file) }));
    const folder = `modules/${hashOfValue(copies.map(({ name, bytes }) => [name, hashOf(bytes)]))}`;
    for (const { name, bytes } of copies) {
      this.run.blobs.put(`${folder}/${name}`, bytes);
      this.run.copies.add(`${folder}/${name}`);
    }
    return this.run.blobs.folder.path(`${folder}/${copies[0]!.name}`);
  }
}
