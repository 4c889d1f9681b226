import { readFileSync } from 'node:fs';
import { loadManifest } from 'next/dist/server/load-manifest.external.js';
import manifest from 'next-negotiate/generated/manifest';
import { folderFiles, inlinedFiles, type InlinedFiles } from '../../store/files.js';
import { INLINED_FILE, MANIFEST_FILE, READER_MARK } from '../../store/layout.js';
import { readStore, type Store } from '../../store/read.js';
import type { Manifest } from '../../store/types.js';
import { isMissing } from '../../system/errors.js';

const SHARED = Symbol.for(READER_MARK);

/** Next bundles the hook, the handler and the pages separately. They share one store through this global. */
const shared = globalThis as { [SHARED]?: { id: string; store: Promise<Store> } };

/** The folders where the app may be. It is the working folder, except under `next start <folder>`. */
export function appFolders(): string[] {
  return [process.cwd(), manifest.root];
}

/** Opens the store on a host with no file system. Such a host has to support Next's `loadManifest`, so that is used. */
function openInlined(version: string): Store {
  const root = process.cwd();
  const file = [root, manifest.storeDir, INLINED_FILE].join('/');
  return readStore(inlinedFiles(file, loadManifest(file, false) as InlinedFiles), version, { root, isBundled: true });
}

async function open(version: string): Promise<Store> {
  const onDisk = appFolders().map(
    (root) => () => readStore(folderFiles([root, manifest.storeDir].join('/')), version, { root }),
  );
  const errors: unknown[] = [];
  for (const attempt of [...onDisk, () => openInlined(version)]) {
    try {
      return attempt();
    } catch (error) {
      errors.push(error);
    }
  }
  throw new Error(
    `next-negotiate: this build's content cannot be read from ${manifest.storeDir}. ` +
      'Deploy that folder with the rest of the build, or run `next build` again.',
    { cause: errors.find((error) => !isMissing(error)) },
  );
}

let lastRead = { text: '', manifest };

/** The manifest of the latest compile. `next dev` does not load the hook again when that changes. */
export function devManifest(): Manifest {
  const text = readFileSync(
    /* turbopackIgnore: true */ [manifest.root, manifest.storeDir, MANIFEST_FILE].join('/'),
    'utf8',
  );
  if (text !== lastRead.text) {
    const json = JSON.parse(text.slice(text.indexOf('"'), text.lastIndexOf('"') + 1)) as string;
    lastRead = { text, manifest: JSON.parse(json) as Manifest };
  }
  return lastRead.manifest;
}

/** The store that goes with this bundle's manifest, or with a plan's `version`. */
export function currentStore(version: string = manifest.version): Promise<Store> {
  const id = manifest.secret + version;
  if (shared[SHARED]?.id === id) return shared[SHARED].store;
  const store = open(version);
  shared[SHARED] = { id, store };
  store.catch(() => {
    if (shared[SHARED]?.store === store) delete shared[SHARED];
  });
  return store;
}
