import { isUtf8 } from 'node:buffer';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import type { InlinedFiles } from '../../store/files.js';
import { INLINED_FILE } from '../../store/layout.js';
import { isFile } from '../../system/files.js';
import type { StoreFolder } from './folder.js';

/** The packages that build an app for a host with no disk. */
const DISKLESS_ADAPTERS = ['@opennextjs/cloudflare'];

export function needsInlinedStore(root: string): boolean {
  const file = path.join(root, 'package.json');
  if (!isFile(file)) return false;
  const { dependencies, devDependencies } = JSON.parse(readFileSync(file, 'utf8')) as Record<string, object>;
  return DISKLESS_ADAPTERS.some((name) => name in { ...dependencies, ...devDependencies });
}

/** Text stays text, since such a host limits the compressed size of the bundle. */
export function writeInlined(folder: StoreFolder): void {
  const files: InlinedFiles = {};
  for (const name of folder.list('data')) {
    const bytes = readFileSync(folder.path(name));
    files[name] = isUtf8(bytes) ? String(bytes) : { base64: bytes.toString('base64') };
  }
  folder.write(INLINED_FILE, JSON.stringify(files));
}
