import { writeFileSync } from 'node:fs';
import pMap from 'p-map';
import { ASSET_PREFIX } from '../../http/site.js';
import { appendIndex, appendMember, type Place } from '../../store/container.js';
import type { PackedDictionary, PackedPage, PackIndex } from '../../store/pack.js';
import { dictionaryIdOf, nativeEncoders } from '../../system/dictionary.js';
import { hashOf } from '../../system/hash.js';
import { runInThreads } from '../../system/threads.js';
import { createProgress } from '../progress.js';
import {
  createEncoder,
  createPageEncoder,
  levelsFor,
  type Encoded,
  type EncodedPage,
  type Encoding,
  type PageFile,
} from './encode.js';
import { KeptBodies } from './kept.js';
import type { StaticHtml } from './locate.js';

export interface Entry extends StaticHtml {
  path: string;
  locale: string;
  /** Whether it has no source. */
  own?: boolean;
}

/** A compression dictionary, and the paths of the pages whose HTML is in it. */
export interface Dictionary {
  bytes: Buffer;
  pages: string[];
}

interface PackOptions {
  withEtags: boolean;
  cacheFile: string;
  dictionary?: Dictionary;
  log: (line: string) => void;
}

type Appended = Omit<EncodedPage, 'bodies'> & { places: Record<string, Place> };

const AT_ONCE = 8;
const PAGES_PER_THREAD = 100;

function append(pack: string, bodies: Encoded): Record<string, Place> {
  return Object.fromEntries(bodies.map(([coding, bytes]) => [coding, appendMember(pack, bytes)]));
}

/** Compresses the files and appends them, in the order in which they are finished. */
async function appendPages(
  files: string[],
  encoding: Encoding,
  pack: string,
  kept: KeptBodies,
  log: (line: string) => void,
): Promise<Map<string, Appended>> {
  const done = new Map<string, Appended>();
  const markDone = createProgress<string>('Compressing HTML', files.length, log);
  const take = ({ bodies, ...page }: EncodedPage, { file }: PageFile): void => {
    done.set(file, { ...page, places: append(pack, bodies) });
    kept.keep(file, bodies);
    markDone(file);
  };
  const encodePage = await createPageEncoder(encoding);
  // Node's own encoders use the other cores already. The one in WebAssembly blocks its thread.
  const blocks = encoding.dictionary && !(await nativeEncoders()).dcz;
  const module = new URL('./thread.js', import.meta.url);
  const pages = files.map((file) => kept.of(file));
  const items = blocks ? pages : [];
  await runInThreads({ module, setup: encoding, items, itemsPerThread: PAGES_PER_THREAD, onResult: take });
  const left = pages.filter(({ file }) => !done.has(file));
  await pMap(left, async (page) => take(await encodePage(page), page), { concurrency: AT_ONCE });
  return done;
}

export async function writePack(
  file: string,
  stamp: Omit<PackIndex, 'pages'>,
  entries: Entry[],
  { withEtags, cacheFile, dictionary, log }: PackOptions,
): Promise<void> {
  const files = [...new Set(entries.map((entry) => entry.file))];
  const levels = levelsFor(files);
  const index: PackIndex = { ...stamp, pages: {} };
  writeFileSync(file, '');
  const kept = new KeptBodies(cacheFile, levels);
  try {
    const appended = await appendPages(files, { levels, dictionary: dictionary?.bytes }, file, kept, log);
    for (const { path, locale, fingerprint, ...entry } of entries) {
      const { hash, head, places } = appended.get(entry.file)!;
      const headers = { ...entry.headers, ...(withEtags && { etag: `"${hash}"` }) };
      (index.pages[path] ??= {})[locale] = { head, headers, fingerprint, ...places } as PackedPage;
    }
    if (dictionary) {
      const { bytes } = dictionary;
      const encode = await createEncoder({ levels });
      const places = append(file, [['identity', bytes], ...(await encode(bytes))]);
      const path = `${ASSET_PREFIX}/${hashOf(bytes)}/html.dict`;
      index.dictionary = { id: dictionaryIdOf(bytes), path, ...places } as PackedDictionary;
    }
    appendIndex(file, index);
    kept.save(log);
  } finally {
    kept.close();
  }
}
