import path from 'node:path';
import { relativePath } from '../../system/files.js';
import { hashOf } from '../../system/hash.js';
import type { Blobs } from './blobs.js';

/** Keeps the app's ESLint quiet. It warns of a directive that suppresses nothing, so the second line gives it something. */
const NO_LINT = '/* eslint-disable */\n/* eslint max-lines: [1, 1] */\n';

export function moduleFile(key: string): string {
  return `modules/${key}.js`;
}

/** Stores a page's code and returns its key. Bundlers take no absolute paths, so those in `imports` become relative. */
export function putModule(code: string, imports: string[], blobs: Blobs): string {
  const dir = path.dirname(blobs.folder.path(moduleFile('key')));
  const specifierOf = (file: string): string => relativePath(dir, file).replace(/^(?!\.\.\/)/, './');
  const files = imports.filter((target) => path.isAbsolute(target));
  const relative = files.reduce(
    (text, file) => text.replaceAll(JSON.stringify(file), () => JSON.stringify(specifierOf(file))),
    NO_LINT + code,
  );
  const key = hashOf(relative);
  blobs.put(moduleFile(key), relative);
  return key;
}

export function modulesTable(keys: string[]): string {
  const rows = [...new Set(keys)].sort().map((key) => `  '${key}': () => import('./${moduleFile(key)}'),\n`);
  return `${NO_LINT}export default {\n${rows.join('')}};\n`;
}
