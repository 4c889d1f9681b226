import { isUtf8 } from 'node:buffer';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import type { InlinedFiles } from '../../store/files.js';
import { INLINED_FILE } from '../../store/layout.js';
import { isFile } from '../../system/files.js';
import type { StoreFolder } from './folder.js';

const WORKERS_ADAPTER = '@opennextjs/cloudflare';

/**
 * Whether the app is built for Cloudflare Workers, which have no disk. In a workspace the adapter may be listed at the
 * root, but the app's OpenNext config still imports it.
 */
export function isForWorkers(root: string): boolean {
  return ['package.json', 'open-next.config.ts']
    .map((name) => path.join(root, name))
    .some((file) => isFile(file) && readFileSync(file, 'utf8').includes(WORKERS_ADAPTER));
}

/** Text stays text, since such a host limits the compressed size of the bundle. */
export function writeInlined(folder: StoreFolder): void {
  const files: InlinedFiles = {};
  for (const name of folder.list('data')) {
    const bytes = folder.readBytes(name);
    files[name] = isUtf8(bytes) ? String(bytes) : { base64: bytes.toString('base64') };
  }
  folder.write(INLINED_FILE, JSON.stringify(files));
}
