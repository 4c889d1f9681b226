import { loadManifest } from 'next/dist/server/load-manifest.external.js';
import manifest from 'next-negotiate/generated/manifest';
import { folderFiles, inlinedFiles, type InlinedFiles } from '../../store/files.js';
import { INLINED_FILE, READER_MARK, storeDir } from '../../store/layout.js';
import { readStore, type Store } from '../../store/read.js';
import { isMissing } from '../../system/errors.js';

const SHARED = Symbol.for(READER_MARK);

/** Next bundles the hook, the handler and the pages apart. They share one store, and so one bound on memory. */
const shared = globalThis as { [SHARED]?: { id: string; store: Promise<Store> } };

/** The working folder is the app's, but for `next start <folder>`. */
export function appFolders(): string[] {
  return [process.cwd(), manifest.root];
}

/** A host with no disk has to make Next's own reader of manifests work, so that is how the files are read there. */
function openInlined(version: string): Store {
  const root = process.cwd();
  const file = [root, manifest.storeDir, INLINED_FILE].join('/');
  return readStore(inlinedFiles(file, loadManifest(file, false) as InlinedFiles), version, { root, isBundled: true });
}

async function open(version: string): Promise<Store> {
  // The folder of the compile serves a deployment that has moved or renamed Next's `distDir`.
  const onDisk = [manifest.storeDir, storeDir('build')].flatMap((dir) =>
    appFolders().map((root) => () => readStore(folderFiles([root, dir].join('/')), version, { root })),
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
