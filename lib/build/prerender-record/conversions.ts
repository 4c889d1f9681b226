import { PageConverter, type BuildFacts, type Reading } from '../../derive/converter.js';
import { recordedVariants, recordOf, type PageRef, type Variants } from '../../derive/variants.js';
import { RENDERERS } from '../../formats/index.js';
import type { StoredFormat } from '../../http/formats.js';
import { translationsOf } from '../../http/site.js';
import { keyOf, type PublicPage } from '../../store/prerender-record.js';
import type { Store } from '../../store/read.js';
import type { PageRecord } from '../../store/types.js';
import { hashOf, hashOfValue } from '../../system/hash.js';
import type { Blobs } from '../output/blobs.js';

type KeptVariants = Pick<PublicPage, 'bodies' | 'meta' | 'whole' | 'hints'>;

/** A conversion whose bodies are in the store. It says nothing of who gets the page, which no build takes from another. */
export interface KeptConversion extends Omit<Reading, 'variants'> {
  variants: KeptVariants;
}

/** Stores the page's formats, so that none of its HTML stays in memory. */
export async function keepVariants(
  variants: Variants,
  record: PageRecord | undefined,
  blobs: Blobs,
): Promise<KeptVariants> {
  const bodies = {} as PageRecord['bodies'];
  let isSame = variants.meta === record?.meta;
  for (const format of Object.keys(RENDERERS) as StoredFormat[]) {
    const { hash, tokens, bytes } = await variants.body(format);
    if (bytes) blobs.putBody(String(bytes), format);
    bodies[format] = { hash, tokens };
    isSame &&= hash === record?.bodies[format].hash;
  }
  return { ...(!isSame && { bodies, meta: variants.meta }), whole: variants.whole, hints: variants.hints };
}

/**
 * The results of converting the app's HTML, from this build and the last. A key has two parts: the hash of all that the
 * converter reads from the store for that page, and the hash of the HTML's markup and style sheets.
 */
export class Conversions {
  /** The results that this build has used. */
  readonly used = new Map<string, KeptConversion>();
  private readonly known: Map<string, KeptConversion>;
  private readonly knownInputs: Set<string>;

  constructor(
    private readonly store: Store,
    private readonly blobs: Blobs,
    previous: [string, KeptConversion][] = [],
  ) {
    this.known = new Map(previous);
    this.knownInputs = new Set(previous.map(([key]) => key.split(' ', 1)[0]!));
  }

  /** Takes a result from another thread, which has written its files. */
  add(key: string, kept: KeptConversion): void {
    this.known.set(key, kept);
    for (const name of this.filesOf(kept)) this.blobs.present.add(name);
  }

  filesOf({ variants: { bodies } }: KeptConversion): string[] {
    return bodies ? this.blobs.filesOfBodies(bodies) : [];
  }

  /** Makes a converter that uses these results and adds to them. `isNew` says if a page is certain to be converted. */
  converter(facts: Pick<BuildFacts, 'moved' | 'styleSheets'>): {
    converter: PageConverter;
    isNew(page: PageRef): boolean;
  } {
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
      atBuild: true,
      recall: (page, key, read) => this.recall(page, `${inputsOf(page)} ${hashOf(key)}`, read),
    });
    return { converter, isNew: (page) => !this.knownInputs.has(inputsOf(page)) };
  }

  private async recall(page: PageRef, key: string, read: () => Promise<Reading>): Promise<Reading> {
    const { store, blobs } = this;
    let kept = this.known.get(key);
    if (!kept || !blobs.has(this.filesOf(kept))) {
      const reading = await read();
      kept = { ...reading, variants: await keepVariants(reading.variants, recordOf(store, page), blobs) };
      this.known.set(key, kept);
    }
    this.used.set(key, kept);
    return { ...kept, variants: recordedVariants(store, page, kept.variants) };
  }
}
