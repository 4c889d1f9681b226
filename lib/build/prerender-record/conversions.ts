import { PageConverter, type BuildFacts } from '../../derive/converter.js';
import type { Read, Reading } from '../../derive/readings.js';
import { recordOf, type PageRef } from '../../derive/variants.js';
import { RENDERERS } from '../../formats/index.js';
import type { StoredFormat } from '../../http/formats.js';
import { translationsOf } from '../../http/site.js';
import { keyOf } from '../../store/prerender-record.js';
import type { Store } from '../../store/read.js';
import { hashOf, hashOfValue } from '../../system/hash.js';
import type { Blobs } from '../output/blobs.js';

const FORMATS = Object.keys(RENDERERS) as StoredFormat[];

/**
 * The results of converting the app's HTML, from this build and the last. A key has two parts: the hash of all that the
 * converter reads from the store for that page, and the hash of the HTML's markup and style sheets.
 */
export class Conversions {
  /** The results that this build has used. */
  readonly used = new Map<string, Reading>();
  private readonly known: Map<string, Reading>;
  private readonly knownInputs: Set<string>;

  constructor(
    private readonly store: Store,
    private readonly blobs: Blobs,
    previous: [string, Reading][] = [],
  ) {
    this.known = new Map(previous);
    this.knownInputs = new Set(previous.map(([key]) => key.split(' ', 1)[0]!));
  }

  /** Takes a result from another thread, which has written its files. */
  add(key: string, kept: Reading): void {
    this.known.set(key, kept);
    for (const name of this.filesOf([kept])) this.blobs.present.add(name);
  }

  filesOf(readings: Reading[]): string[] {
    return readings.flatMap(({ bodies }) => (bodies ? this.blobs.filesOfBodies(bodies) : []));
  }

  /** Makes a converter that uses these results and adds to them. `isNew` says if a page is certain to be converted. */
  converter(facts: BuildFacts): { converter: PageConverter; isNew(page: PageRef): boolean } {
    const { site, settings } = this.store.index;
    const { moved = {} } = facts;
    // Other pages matter only for links to those that have moved, so adding a page does not convert the rest again.
    const others =
      Object.keys(moved).length > 0 && Object.keys(site.pages).map((path) => [path, translationsOf(site, path)]);
    const shared = hashOfValue([{ ...site, pages: others }, settings, moved]);
    const inputsOf = (page: PageRef): string =>
      hashOfValue([shared, keyOf(page), converter.sourceOf(page), page.locale && translationsOf(site, page.path)]);
    const converter: PageConverter = new PageConverter(this.store, {
      ...facts,
      recall: (page, key, read) => this.recall(page, `${inputsOf(page)} ${hashOf(key)}`, read),
    });
    return { converter, isNew: (page) => !this.knownInputs.has(inputsOf(page)) };
  }

  private async recall(page: PageRef, key: string, read: Read): Promise<Reading> {
    const known = this.known.get(key);
    const kept = known && this.blobs.has(this.filesOf([known])) ? known : this.keep(page, await read(FORMATS));
    for (const each of [this.known, this.used]) each.set(key, kept);
    return kept;
  }

  /** Moves the page's formats to the store. Those that are its source's own need no entry. */
  private keep(page: PageRef, reading: Reading): Reading {
    const { meta, bodies, ...rest } = reading;
    const source = recordOf(this.store, page);
    for (const format of FORMATS) {
      const { bytes, ...stored } = bodies![format];
      if (bytes) this.blobs.putBody(String(bytes), format);
      bodies![format] = stored;
    }
    const isSame = meta === source?.meta && FORMATS.every((each) => bodies![each].hash === source!.bodies[each].hash);
    return isSame ? rest : reading;
  }
}
