import { rmSync } from 'node:fs';
import pMap from 'p-map';
import { DICTIONARY_CODINGS } from '../../http/dictionary.js';
import { ASSET_PREFIX } from '../../http/site.js';
import { appendIndex, appendMember, type Place } from '../../store/container.js';
import type { PackedDictionary, PackedPage, PackIndex } from '../../store/pack.js';
import { nativeEncoders } from '../../system/dictionary.js';
import { hashOf, hashOfValue } from '../../system/hash.js';
import { runInThreads } from '../../system/threads.js';
import { CacheFile } from '../output/cache-file.js';
import { createProgress } from '../progress.js';
import type { Dictionary } from './dictionary.js';
import { encode, encodePage, levelsFor, type Encoded, type EncodedPage, type PageFile } from './encode.js';
import type { Entry } from './locate.js';

const AT_ONCE = 8;
const PAGES_PER_THREAD = 100;

/** `cacheFile` keeps the pages' bodies in the dictionary codings from one build to the next. */
export async function writePack(
  pack: string,
  stamp: Omit<PackIndex, 'pages'>,
  entries: Entry[],
  { cacheFile, dictionary, log }: { cacheFile: string; dictionary?: Dictionary; log: (line: string) => void },
): Promise<void> {
  const files = [...new Set(entries.map((entry) => entry.file))];
  const levels = levelsFor(files);
  const cache = new CacheFile<null>(cacheFile, hashOfValue(levels));
  const pages = files.map((file): PageFile => {
    const kept = DICTIONARY_CODINGS.map((coding) => [coding, cache.read(`${coding} ${file}`)]);
    return { file, kept: Object.fromEntries(kept) };
  });
  // These names are not hashes, so `save` must not copy the old bodies.
  cache.close();

  rmSync(pack, { force: true });
  const append = (bodies: Encoded): Record<string, Place> =>
    Object.fromEntries(bodies.map(([coding, bytes]) => [coding, appendMember(pack, bytes)]));
  const done = new Map<string, Partial<PackedPage>>();
  const toKeep = new Map<string, Uint8Array>();
  const markDone = createProgress<string>('Compressing HTML', files.length, log);
  const take = ({ head, bodies }: EncodedPage, { file, kept }: PageFile): void => {
    done.set(file, { head, ...append(bodies) });
    for (const [coding, bytes] of bodies) if (coding in kept) toKeep.set(`${coding} ${file}`, bytes);
    markDone(file);
  };
  const setup = { levels, dictionary };
  // Node's own encoders use the other cores already. The one in WebAssembly blocks its thread.
  const items = dictionary && !(await nativeEncoders()).dcz ? pages : [];
  const module = new URL('./encode.js', import.meta.url);
  await runInThreads({ module, setup, items, itemsPerThread: PAGES_PER_THREAD, onResult: take });
  const left = pages.filter(({ file }) => !done.has(file));
  await pMap(left, async (page) => take(await encodePage(page, setup), page), { concurrency: AT_ONCE });

  const index: PackIndex = { ...stamp, pages: {} };
  for (const { path, locale, file, headers, fingerprint } of entries)
    (index.pages[path] ??= {})[locale] = { ...done.get(file), headers, fingerprint } as PackedPage;
  if (dictionary) {
    const { id, bytes } = dictionary;
    const places = append([['identity', bytes], ...(await encode(bytes, { levels }))]);
    index.dictionary = { id, path: `${ASSET_PREFIX}/${hashOf(bytes)}/html.dict`, ...places } as PackedDictionary;
  }
  appendIndex(pack, index);
  cache.save(null, toKeep.keys(), (name) => toKeep.get(name)!, log);
}
