import { anonymousClient, anonymousHtmlFetcher } from '../build/app/anonymous-client.js';
import { StoreFolder } from '../build/output/folder.js';
import { secretOf } from '../build/output/publish.js';
import { readNextBuild, type NextBuild } from '../build/pack/next-build.js';
import { changesOf } from '../build/pack/revalidation.js';
import { recordPublicPages } from '../build/prerender-record/index.js';
import { routeInfoOf } from '../derive/answer.js';
import { DICTIONARY_CODINGS } from '../http/dictionary.js';
import { storeDir } from '../store/layout.js';
import { openPack } from '../store/pack.js';
import { openBuiltStore, type Store } from '../store/read.js';
import type { Origin } from './record.js';
import type { Dictionary } from './types.js';

export interface Built {
  /** With its prerender record. */
  store: Store;
  build: NextBuild;
}

/** The production build in `root`. If nothing has asked it yet what an anonymous visitor gets, this does. */
export async function openBuilt(root: string, note: (line: string) => void): Promise<Built> {
  const store = await openBuiltStore(root);
  const build = readNextBuild(root, store.index.routes.distDir);
  if (store.prerenderRecord) return { store, build };
  note('`next-negotiate postbuild` has not run for this build. Asking the app which pages are public.');
  await recordPublicPages(store, build, changesOf(build), note);
  return { store: await openBuiltStore(root), build };
}

function dictionaryOf({ store, build }: Built): Dictionary | undefined {
  try {
    const { dictionary, pages } = openPack(build.root, storeDir('build'), store.version)!;
    const page = Object.values(Object.values(pages)[0]!)[0]!;
    return dictionary && { id: dictionary.id, codings: DICTIONARY_CODINGS.filter((coding) => page[coding]) };
  } catch {
    // Next too goes without a pack that is missing or stale.
    return undefined;
  }
}

/** The build as it runs at `server`, seen by an anonymous visitor. */
export function originOf(built: Built, server: string): Origin {
  const { store, build } = built;
  const { origin } = store.index.site;
  const ask = anonymousHtmlFetcher(server, origin, secretOf(new StoreFolder(build.root, 'build')));
  return {
    send: anonymousClient(server, origin),
    dictionary: dictionaryOf(built),
    async mayBeGuarded(href, kind) {
      if (build.conditional.some((pattern) => pattern.test(href))) return true;
      // The app's middleware is shown a page's own URL for each of its formats, and a file's URL as it is.
      return kind === 'file' && routeInfoOf(await ask(href, { method: 'HEAD' }))?.mayBeGuarded !== false;
    },
  };
}
