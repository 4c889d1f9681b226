import { readFileSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { foldersUp, isFile } from '../../system/files.js';
import { hashOf, hashOfValue } from '../../system/hash.js';
import { pathsUnder } from '../../system/walk.js';

const LOCKFILES = ['package-lock.json', 'pnpm-lock.yaml', 'yarn.lock', 'bun.lock', 'bun.lockb'];

/** The library's folders whose code has no effect on what a build makes. */
const UNUSED_BY_BUILDS = ['body', 'check', 'cjs', 'cli', 'export', 'next'];

let libraryHash: string | undefined;

/** Hashes the library's code rather than its version number, because a fork may edit it. */
function hashOfLibrary(): string {
  const library = path.resolve(fileURLToPath(import.meta.url), '../../..');
  const skip = (name: string, file: string): boolean =>
    UNUSED_BY_BUILDS.includes(name) && path.dirname(file) === library;
  const code = pathsUnder(library, { skip }).filter((file) => /(?<!\.d|\.test)\.[jt]s$/.test(file));
  return hashOf(Buffer.concat([...code, path.join(library, '../package.json')].map((file) => readFileSync(file))));
}

/** The lockfiles in `dir` and in the folders above it, the nearest first. */
export function lockfilesOf(dir: string): string[] {
  return foldersUp(dir).flatMap((each) => LOCKFILES.map((name) => path.join(each, name)).filter(isFile));
}

/** Changes with the code that builds the app at `root`: the library, the installed packages and Node. */
export function hashOfCode(root: string): string {
  libraryHash ??= hashOfLibrary();
  return hashOfValue([libraryHash, process.version, lockfilesOf(root).map((file) => hashOf(readFileSync(file)))]);
}
