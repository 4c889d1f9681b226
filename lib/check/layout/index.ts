import type { Selectors } from '../../html/selectors.js';
import type { Passages } from '../../shown/index.js';
import { checkOwnCanonical } from '../app/canonical.js';
import { DriftCheck } from '../app/drift.js';
import { asDrift, isError, mergeFindings, notAnObject, warning, type Finding } from '../app/finding.js';
import { checkLayoutJsonLd } from '../app/jsonld.js';
import { checkAgreement, checkLayoutMetadata } from '../app/metadata.js';
import { checkExcusedShare, type Inspection } from '../app/page.js';
import type { Subject } from '../app/subject.js';
import type { Difference } from '../compare/difference.js';
import { readTree } from '../read/html.js';
import { isRecord, type Fields } from '../read/json.js';
import { parseMarkdown } from '../read/markdown.js';
import { embeddedJsonLd } from '../read/page.js';
import { targetsOf } from '../read/reading.js';
import { LayoutComparison } from './compare.js';
import type { Source } from './source.js';

/** Where a page's formats come from: with no `source`, from its HTML. */
export interface FormatSource {
  selectors: Selectors;
  /** Those of a source whose page is read from its HTML. Its formats have the source's unopened panels too. */
  passages?: Passages;
  /** With its stored JSON and JSON-LD. */
  source?: Source & { json: Fields; jsonLd: unknown };
}

/** A page that waits for its scripts has at most a title and a few words such as "Loading". */
const FEW_WORDS = 40;
const NOT_COMPARED: Inspection = { findings: [], compared: 0, excused: 0, targets: [] };
const STALE = 'Build again, and see that nothing in front changes or keeps one format.';

function fixFor({ message }: Difference, { source }: FormatSource): string {
  if (message === 'a link differs' && source)
    return 'Write the link from the root of the site, so that it has one meaning.';
  if (!message.endsWith('is missing')) return STALE;
  const ignore = 'If it is interface, mark its element data-markdown-ignore.';
  return `${ignore} ${source ? 'If a component writes it, give that a rule.' : 'If not, mark the content data-markdown-root.'}`;
}

/** Compares the markdown with the page, and the other formats with the markdown. */
function checkText(subject: Subject, from: FormatSource, body: string): Inspection {
  const tree = parseMarkdown(body, { maths: true, labels: subject.labels });
  const comparison = new LayoutComparison(
    subject,
    from.selectors,
    from.source,
    from.source?.passages ?? from.passages,
  ).compare(tree);
  const { errors, warnings, compared, excused } = comparison;
  // The converter's word for it is not enough: on a page that has text, that text is lost.
  if (!from.source && body.trimEnd().endsWith(subject.labels.browserOnly) && comparison.proseWords < FEW_WORDS) {
    const fix = 'Render it on the server. A layout that shows a spinner until it has mounted is the usual cause.';
    return {
      ...NOT_COMPARED,
      findings: [warning('unavailable', 'markdown', "only a browser draws the page's content", fix)],
    };
  }
  const reading = readTree(tree, { asSource: true });
  // Only drift counts, since a heading that has no id on the page gets one in the JSON's own fragment.
  const others = new DriftCheck(subject, reading).textAndJson().filter(({ kind }) => kind === 'drift');
  const findings = [
    ...errors.map((each) => asDrift('markdown', each, fixFor(each, from))),
    ...warnings.map((each) => asDrift('markdown', each, fixFor(each, from), warning)),
    ...others.map((each) => ({ ...each, fix: STALE })),
    ...checkExcusedShare(compared, comparison.excusedInContent),
  ];
  return { findings, compared, excused, targets: targetsOf(reading) };
}

/** If the markdown's text differs from the page, drops the findings that other formats differ from that markdown. */
export function withoutFollowOnDrift(findings: Finding[]): Finding[] {
  const ofText = findings.filter((each) => each.kind === 'drift' && isError(each) && each.aspect !== 'metadata');
  const followOn = ofText.filter(({ formats }) => !formats.includes('markdown'));
  return followOn.length < ofText.length ? findings.filter((each) => !followOn.includes(each)) : findings;
}

/** Compares the formats of a page in the app's own layout with its HTML. */
export function inspectLayoutPage(subject: Subject, from: FormatSource): Inspection {
  const { served, page, markdown, json, jsonLd } = subject;
  const isOurs = embeddedJsonLd(page).length === 0;
  const metadata = [
    served.json && !json ? notAnObject('json') : [],
    markdown ? checkLayoutMetadata(subject, 'markdown', markdown.fields ?? {}, from.source?.json) : [],
    json ? checkLayoutMetadata(subject, 'json', json, from.source?.json) : [],
    checkAgreement(markdown?.fields, json, isOurs && isRecord(jsonLd) ? jsonLd : undefined),
    served.jsonld ? checkLayoutJsonLd(subject, jsonLd, from.source?.jsonLd) : [],
    checkOwnCanonical(subject, isOurs),
  ];
  const text = markdown ? checkText(subject, from, markdown.body) : NOT_COMPARED;
  return { ...text, findings: mergeFindings([...text.findings, ...metadata.flat()]) };
}
