import { FORMATS, type FormatId } from '../../http/formats.js';
import { publicUrl } from '../../http/urls.js';
import { resolveUrl } from '../compare/urls.js';
import { canonicalsIn } from '../read/canonicals.js';
import { headerCanonicals } from '../read/link-header.js';
import { error, type Finding } from './finding.js';
import type { Subject } from './subject.js';

const HEADER = 'the Link header';
const FIX =
  'Return pageMetadata(page) from generateMetadata, set no other canonical, and build with the right siteUrl.';

/** Next writes the home page's canonical with no slash after the origin. */
function isSame(stated: unknown, canonical: string): boolean {
  return (
    typeof stated === 'string' &&
    [new URL(canonical).href, publicUrl(new URL(canonical).href)].includes(
      URL.canParse(stated) ? new URL(stated).href : stated,
    )
  );
}

function expectOne(canonical: string, format: string, place: string, urls: unknown[], fix: string = FIX): Finding[] {
  if (urls.length === 1 && isSame(urls[0], canonical)) return [];
  return [
    error('canonical', format, `${place} names ${urls.join(' and ') || 'no canonical'}; it is ${canonical}`, fix),
  ];
}

/** A place in a response that should name the canonical, and what it names. */
type Place = [format: FormatId, place: string, urls: unknown[]];

function placesIn({ served }: Subject): Place[] {
  return FORMATS.flatMap(({ id }): Place[] => {
    const variant = served[id];
    if (!variant) return [];
    const inBody = canonicalsIn(id, variant.text).map(([place, url]): Place => [id, place, [url]]);
    return [[id, HEADER, headerCanonicals(variant.headers.link)], ...inBody];
  });
}

export function checkCanonical(subject: Subject): Finding[] {
  const canonical = subject.declared ?? subject.canonical;
  return [
    ...expectOne(canonical, 'html', '<link rel="canonical">', subject.page.canonicals),
    ...placesIn(subject).flatMap((place) => expectOne(canonical, ...place)),
  ];
}

/**
 * For a page in the app's own layout. The page's `<link>`, if it has one, decides, and its own JSON-LD is not checked.
 */
export function checkOwnCanonical(subject: Subject, isOurJsonLd: boolean): Finding[] {
  const [stated] = subject.page.canonicals;
  const canonical = (stated && resolveUrl(stated, subject.canonical)?.href) || (subject.declared ?? subject.canonical);
  return (
    placesIn(subject)
      .filter(([format, place]) => format !== 'jsonld' || place === HEADER || isOurJsonLd)
      // The HTML's headers may have been sent before its head was rendered, so they need not name a canonical.
      .filter(([format, , urls]) => format !== 'html' || urls.length > 0)
      .flatMap((place) => expectOne(canonical, ...place, 'Build with the right siteUrl, and purge any cache in front.'))
  );
}
