import { closeSync, openSync, writeFileSync } from 'node:fs';
import { ASSET_PREFIX } from '../../http/site.js';
import { trailerOf, type PackedDictionary, type PackedPage, type PackIndex, type Place } from '../../store/pack.js';
import { dictionaryIdOf, nativeEncoders } from '../../system/dictionary.js';
import { mapFewAtOnce } from '../../system/few-at-once.js';
import { hashOf } from '../../system/hash.js';
import { withThreads } from '../../system/threads.js';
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

type Append = (bodies: Encoded) => Record<string, Place>;
type Appended = Omit<EncodedPage, 'bodies'> & { places: Record<string, Place> };

const AT_ONCE = 8;
const PAGES_PER_THREAD = 150;

/** Makes a function that appends bodies to the file, and says where each one is. */
function appender(fd: number): Append {
  let size = 0;
  return (bodies) => {
    writeFileSync(fd, Buffer.concat(bodies.map(([, bytes]) => bytes)));
    return Object.fromEntries(bodies.map(([coding, { length }]) => [coding, [(size += length) - length, length]]));
  };
}

/** Compresses the files and appends them, in the order in which they are finished. */
async function appendPages(
  files: string[],
  encoding: Encoding,
  append: Append,
  kept: KeptBodies,
  log: (line: string) => void,
): Promise<Map<string, Appended>> {
  const done = new Map<string, Appended>();
  const markDone = createProgress<string>('Compressing HTML', files.length, log);
  const take = ({ bodies, ...page }: EncodedPage, { file }: PageFile): void => {
    if (done.has(file)) return;
    done.set(file, { ...page, places: append(bodies) });
    kept.keep(file, bodies);
    markDone(file);
  };
  const encodePage = await createPageEncoder(encoding);
  // Node's own encoders use the other cores already. The one in WebAssembly blocks its thread.
  const blocks = encoding.dictionary && !(await nativeEncoders()).dcz;
  const module = new URL('./thread.js', import.meta.url);
  const pages = files.map((file) => kept.of(file));
  await withThreads(
    { module, setup: encoding, items: blocks ? pages : [], itemsPerThread: PAGES_PER_THREAD, onResult: take },
    (reach) =>
      mapFewAtOnce(pages, AT_ONCE, async (page) => {
        reach(page);
        if (!done.has(page.file)) take(await encodePage(page), page);
      }),
  );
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
  const fd = openSync(file, 'w');
  const kept = new KeptBodies(cacheFile, levels);
  try {
    const append = appender(fd);
    const appended = await appendPages(files, { levels, dictionary: dictionary?.bytes }, append, kept, log);
    for (const { path, locale, fingerprint, ...entry } of entries) {
      const { hash, head, places } = appended.get(entry.file)!;
      const headers = { ...entry.headers, ...(withEtags && { etag: `"${hash}"` }) };
      (index.pages[path] ??= {})[locale] = { head, headers, fingerprint, ...places } as PackedPage;
    }
    if (dictionary) {
      const { bytes, pages } = dictionary;
      const encode = await createEncoder({ levels });
      const places = append([['identity', bytes], ...(await encode(bytes))]);
      const path = `${ASSET_PREFIX}/${hashOf(bytes)}/html.dict`;
      index.dictionary = { id: dictionaryIdOf(bytes), path, pages, ...places } as PackedDictionary;
    }
    writeFileSync(fd, trailerOf(index));
    kept.save(log);
  } finally {
    kept.close();
    closeSync(fd);
  }
}
