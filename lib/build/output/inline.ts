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

/** What is wrong with the Worker's config for us, if anything. */
export function workerWarning(root: string): string | undefined {
  const name = ['wrangler.jsonc', 'wrangler.json', 'wrangler.toml'].find((each) => isFile(path.join(root, each)));
  if (!name || readFileSync(path.join(root, name), 'utf8').includes('WORKER_SELF_REFERENCE')) return undefined;
  return (
    `${name} has no WORKER_SELF_REFERENCE, so a page that is rendered for each request may have no other formats. ` +
    'Add a service binding of that name, whose `service` is this Worker.'
  );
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
