import { FORMATS } from '../../http/formats.js';
import { publicUrl } from '../../http/urls.js';
import { canonicalsIn, LINK_TAG, type Place } from '../read/canonicals.js';
import { error, type Finding } from './finding.js';
import type { Subject } from './subject.js';

const FIX = 'Build with the right siteUrl, and purge any cache in front.';
const OUR_FIX =
  'Return pageMetadata(page) from generateMetadata, set no other canonical, and build with the right siteUrl.';

/** On a page in the app's own layout, the page's `<link>` decides if it has one. */
export function checkCanonical({ page, served, declared }: Subject, usesOurComponents: boolean): Finding[] {
  const canonical = (!usesOurComponents && page.head.canonical) || declared;
  // Next writes the home page's canonical with no slash after the origin.
  const spellings = [new URL(canonical).href, publicUrl(new URL(canonical).href)];
  const check = (format: string, [place, urls]: Place): Finding[] => {
    const [url = ''] = urls;
    if (urls.length === 1 && spellings.includes(URL.canParse(url) ? new URL(url).href : url)) return [];
    const message = `${place} names ${urls.join(' and ') || 'no canonical'}; it is ${canonical}`;
    return [error('canonical', format, message, usesOurComponents ? OUR_FIX : FIX)];
  };
  const isAppsJsonLd = !usesOurComponents && page.jsonLd.length > 0;
  return [
    ...(usesOurComponents ? check('html', [LINK_TAG, page.linked('canonical')]) : []),
    ...FORMATS.flatMap(({ id }) => {
      const places = served[id] ? canonicalsIn(id, served[id].headers.link, served[id].text, isAppsJsonLd) : [];
      return places.flatMap((place) => check(id, place));
    }),
  ];
}
