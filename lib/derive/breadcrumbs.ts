import { withJsonLd } from '../formats/json.js';
import type { Store } from '../store/read.js';
import { lazily, variantBodyOf, textOf, type Variants } from './variants.js';

interface WithTrail {
  breadcrumb?: { itemListElement?: { name?: string }[] };
  mainEntityOfPage?: WithTrail;
}

/**
 * Removes the breadcrumbs from a page's JSON-LD unless its HTML shows them, because they name other pages, which may be
 * private.
 */
export function withShownBreadcrumbs(store: Store, variants: Variants, shows: (name: string) => boolean): Variants {
  const body: Variants['body'] = lazily(async (format) => {
    const piece = await variants.body(format);
    if (format === 'json' && (await body('jsonld')) !== (await variants.body('jsonld'))) {
      const json = withJsonLd(JSON.parse(await textOf(store, piece)), await textOf(store, await body('jsonld')));
      return variantBodyOf(json, format);
    }
    if (format !== 'jsonld') return piece;
    const object = JSON.parse(await textOf(store, piece)) as WithTrail;
    const page = object.mainEntityOfPage ?? object;
    // The first crumb is the "Home" label and the last is this page's own title, so neither needs checking.
    const between = page.breadcrumb?.itemListElement?.slice(1, -1) ?? [];
    if (between.every(({ name = '' }) => shows(name))) return piece;
    delete page.breadcrumb;
    return variantBodyOf(`${JSON.stringify(object)}\n`, format);
  });
  return { ...variants, body };
}
