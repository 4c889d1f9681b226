// A worker thread that converts prerendered HTML. Its results are keyed by that HTML, so the main thread uses one only
// if the page turns out to answer with it.
import { readFileSync } from 'node:fs';
import type { BuildFacts } from '../../derive/converter.js';
import type { Reading } from '../../derive/readings.js';
import { openBuiltStore } from '../../store/read.js';
import type { Precompression } from '../../store/types.js';
import { threadTask } from '../../system/threads.js';
import { Blobs } from '../output/blobs.js';
import { StoreFolder } from '../output/folder.js';
import { Conversions } from './conversions.js';
import type { GroupedPage } from './page-groups.js';

export interface ThreadSetup extends Pick<BuildFacts, 'moved' | 'styleSheets'> {
  root: string;
  precompression: Precompression;
}

export default threadTask<ThreadSetup, GroupedPage, [string, Reading][]>(async ({ root, precompression, ...facts }) => {
  const blobs = new Blobs(new StoreFolder(root, 'build'), 'build');
  blobs.precompression = precompression;
  const conversions = new Conversions(await openBuiltStore(root), blobs);
  const { converter } = conversions.converter(facts);
  return async ({ page, file }) => {
    await converter.of(page, { status: 200, headers: { 'content-type': 'text/html' }, body: readFileSync(file) });
    await blobs.flush();
    const used = [...conversions.used];
    conversions.used.clear();
    return used;
  };
});
