import { isDeepStrictEqual } from 'node:util';
import { shorten } from '../compare/difference.js';
import { isUrl, validateJsonLd } from '../jsonld/validate.js';
import { isRecord, listOf, stringsIn } from '../read/json.js';
import type { Expectation } from './expected.js';
import { error, notAnObject, REBUILD, warning, type Finding } from './report.js';
import type { Subject } from './subject.js';

/** These keys order or identify nodes, and state nothing about the page. */
const STRUCTURAL = ['@context', '@type', '@id', 'position'];
const SHOW_IT = 'Show it on the page (a date in <time datetime>), or take it out of the front matter.';

/** Each value, under a name such as `author.name`. */
function claimsOf(value: unknown, property: string): [property: string, value: string][] {
  if (!isRecord(value)) return [[property, String(value)]];
  return Object.entries(value)
    .filter(([key]) => !STRUCTURAL.includes(key))
    .flatMap(([key, values]) =>
      listOf(values).flatMap((item) => claimsOf(item, property ? `${property}.${key}` : key)),
    );
}

function includesAll(all: unknown[], some: unknown[]): boolean {
  return some.every((value) => all.some((each) => isDeepStrictEqual(each, value)));
}

/** A page with our components may embed more than ours. What an app embeds by itself must be served, and is not judged. */
export function* checkJsonLd(subject: Subject, expectation: Expectation): Generator<Finding> {
  const { page, shows, record, labels, jsonLd: data } = subject;
  const { usesOurComponents, source, browserOnly } = expectation;
  const served = listOf(data);
  const isStored = source !== undefined && isDeepStrictEqual(source.jsonLd, data);
  if (page.jsonLd.length > 0 && !(includesAll(page.jsonLd, served) && (isStored || includesAll(served, page.jsonLd))))
    return yield error('jsonld', 'html', 'the page embeds other JSON-LD than is served', REBUILD);
  if (page.jsonLd.length > 0 && !usesOurComponents) return;
  if (!isRecord(data)) return yield notAnObject('jsonld');
  const type = usesOurComponents || (source && data['@type'] !== 'WebPage') ? record!.meta.schemaType : 'WebPage';
  const fix = source ? "Correct the page's front matter or its schemaType, and build again." : REBUILD;
  for (const message of validateJsonLd(data, type)) yield error('jsonld', 'jsonld', message, fix);
  const inSource = new Set(source && !usesOurComponents ? stringsIn(source.jsonLd) : []);
  const fromFrontMatter = new Set<string>();
  for (const [property, value] of claimsOf(data, '')) {
    const isShown = property.endsWith('inLanguage')
      ? shows.language(value)
      : shows.onPage(value) || (!usesOurComponents && shows.inHead(value));
    if (isShown || (browserOnly && value === labels.browserOnly)) continue;
    // The server moves a source's breadcrumbs along with its pages.
    if (property.includes('breadcrumb') && inSource.size > 0 && (inSource.has(value) || isUrl(value))) continue;
    const message = `${property} is "${shorten(value)}", which the page does not show`;
    if (inSource.has(value)) fromFrontMatter.add(property);
    else if (property === 'description' && value === page.head.description)
      yield warning('jsonld', 'jsonld', 'the description is in a <meta> tag, but the page does not show it', SHOW_IT);
    else yield error('jsonld', 'jsonld', message, source ? SHOW_IT : REBUILD);
  }
  const message = `the JSON-LD has ${[...fromFrontMatter].join(', ')} from the front matter, which the page does not show`;
  if (fromFrontMatter.size > 0) yield warning('jsonld', 'jsonld', message, SHOW_IT);
}
