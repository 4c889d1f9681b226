import { isDeepStrictEqual } from 'node:util';
import { shorten } from '../compare/difference.js';
import { unshownClaims, type Claim } from '../jsonld/claims.js';
import { isUrl, validateJsonLd } from '../jsonld/validate.js';
import { isRecord, listOf, stringsIn, type Fields } from '../read/json.js';
import { embeddedJsonLd } from '../read/page.js';
import { error, notAnObject, REBUILD, warning, type Finding } from './finding.js';
import { isLanguage, isStated } from './metadata.js';
import type { Subject } from './subject.js';

const EMBEDS_OTHER = 'the page embeds other JSON-LD than is served';

export function includesEqual(all: unknown[], value: unknown): boolean {
  return all.some((each) => isDeepStrictEqual(each, value));
}

function notShown({ property, value }: Claim, fix: string): Finding {
  return error('jsonld', 'jsonld', `${property} is "${shorten(value)}", which the page does not show`, fix);
}

function validate(data: Fields, type: string, fix: string): Finding[] {
  return validateJsonLd(data, type).map((message) => error('jsonld', 'jsonld', message, fix));
}

/** For a page made with our components, which must embed the served JSON-LD. It may embed more of its own. */
export function checkJsonLd(subject: Subject, data: Fields): Finding[] {
  const { page } = subject;
  const findings = validate(
    data,
    subject.schemaType,
    "Correct the page's front matter or its schemaType, and build again.",
  );
  if (!includesEqual(embeddedJsonLd(page), data))
    findings.push(error('jsonld', 'html', EMBEDS_OTHER, 'Render <JsonLd page={page} /> in the page.'));
  const fix = 'Show it on the page (a date in <time datetime>), or take it out of the front matter.';
  const describe = (claim: Claim): Finding =>
    claim.property === 'description' && claim.value === page.description
      ? warning('jsonld', 'jsonld', 'the description is in a <meta> tag, but the page does not show it', fix)
      : notShown(claim, fix);
  return [...findings, ...unshownClaims(data, subject).map(describe)];
}

/**
 * For a page in the app's own layout. If it embeds JSON-LD, that must be what is served, and is not judged. `stored`
 * is the JSON-LD that the build made from the page's source, if it has one.
 */
export function checkLayoutJsonLd(subject: Subject, data: unknown, stored: unknown): Finding[] {
  const [embedded, served] = [embeddedJsonLd(subject.page).flat(), listOf(data)];
  if (embedded.length > 0) {
    const isOurs = stored !== undefined && isDeepStrictEqual(stored, data);
    const agrees =
      served.every((each) => includesEqual(embedded, each)) &&
      (isOurs || embedded.every((each) => includesEqual(served, each)));
    return agrees ? [] : [error('jsonld', 'html', EMBEDS_OTHER, REBUILD)];
  }
  if (!isRecord(data)) return [notAnObject('jsonld')];
  const findings = validate(data, stored && data['@type'] !== 'WebPage' ? subject.schemaType : 'WebPage', REBUILD);
  const inSource = new Set(stringsIn(stored ?? []));
  const fromFrontMatter = new Set<string>();
  for (const claim of unshownClaims(data, subject)) {
    const { property, value } = claim;
    if (property.endsWith('inLanguage') ? isLanguage(subject, value) : isStated(subject, value)) continue;
    const isBreadcrumb = property.includes('breadcrumb');
    if (!inSource.has(value) && !(stored && isBreadcrumb && isUrl(value))) findings.push(notShown(claim, REBUILD));
    else if (!isBreadcrumb) fromFrontMatter.add(property);
  }
  const message = `the JSON-LD has ${[...fromFrontMatter].join(', ')} from the front matter, which the page does not show`;
  const fix = "Show it, take it out, or embed the page's own JSON-LD.";
  return fromFrontMatter.size > 0 ? [...findings, warning('jsonld', 'jsonld', message, fix)] : findings;
}
