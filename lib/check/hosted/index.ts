import type { Root } from 'hast';
import type { Selectors } from '../../html/selectors.js';
import { checkOwnCanonical } from '../app/canonical.js';
import { DriftCheck } from '../app/drift.js';
import { asDrift, error, isError, mergeFindings, warning, type Finding } from '../app/finding.js';
import { checkLayoutJsonLd } from '../app/jsonld.js';
import { checkAgreement, checkLayoutMetadata } from '../app/metadata.js';
import { checkExcusedShare, type Inspection } from '../app/page.js';
import type { Subject } from '../app/subject.js';
import type { Difference } from '../compare/difference.js';
import { readTree } from '../read/html.js';
import { isRecord, parseJson, type Fields } from '../read/json.js';
import { parseMarkdown, splitFrontMatter } from '../read/markdown.js';
import { embeddedJsonLd } from '../read/page.js';
import { HostedPage } from './compare.js';
import type { Source } from './source.js';

/** Where a page's formats come from: with no `source`, from its HTML. */
export interface Origin {
  selectors: Selectors;
  /** With its stored JSON and JSON-LD. */
  source?: Source & { json: Fields; jsonLd: unknown };
}

const STALE = 'Build again, and see that nothing in front changes or keeps one format.';

function fixFor({ message }: Difference, { source }: Origin): string {
  if (message === 'a link differs' && source)
    return 'Write the link from the root of the site, so that it has one meaning.';
  if (!message.endsWith('is missing')) return STALE;
  const ignore = 'If it is interface, mark its element data-markdown-ignore.';
  return `${ignore} ${source ? 'If a component writes it, give that a rule.' : 'If not, mark the content data-markdown-root.'}`;
}

/** Compares the markdown with the page, and the other formats with the markdown. */
function checkText(subject: Subject, origin: Origin, tree: Root): Omit<Inspection, 'ids'> {
  const { text, json, markdown } = subject.served;
  if (!origin.source && markdown!.text.trimEnd().endsWith(subject.labels.browserOnly)) {
    const fix = 'Render it on the server. A layout that shows a spinner until it has mounted is the usual cause.';
    const findings = [warning('unavailable', 'markdown', "only a browser draws the page's content", fix)];
    return { findings, compared: 0, excused: 0, targets: [] };
  }
  const { errors, warnings, compared, excused, excusedInContent } = new HostedPage(
    subject,
    origin.selectors,
    origin.source,
  ).compare(tree);
  const findings = [
    ...errors.map((each) => asDrift('markdown', each, fixFor(each, origin))),
    ...warnings.map((each) => asDrift('markdown', each, fixFor(each, origin), warning)),
  ];
  const reading = readTree(tree, { asSource: true });
  const targets = [...new Set([...reading.links, ...reading.images].map(({ url }) => url))];
  const drift = new DriftCheck(subject, reading);
  const fields = parseJson(json?.text ?? '');
  const others = [...(text ? drift.text(text.text) : []), ...(isRecord(fields) ? drift.json(fields) : [])];
  // A heading with no id on the page gets one in the JSON's own fragment.
  const drifts = others.filter(({ kind }) => kind === 'drift').map((each) => ({ ...each, fix: STALE }));
  return {
    findings: [...findings, ...drifts, ...checkExcusedShare(compared, excusedInContent)],
    compared,
    excused,
    targets,
  };
}

/** If the markdown's text differs from the page, drops the findings that other formats differ from that markdown. */
export function withoutEchoes(findings: Finding[]): Finding[] {
  const ofText = findings.filter((each) => each.kind === 'drift' && isError(each) && each.aspect !== 'metadata');
  const echoes = ofText.filter(({ formats }) => !formats.includes('markdown'));
  return echoes.length < ofText.length ? findings.filter((each) => !echoes.includes(each)) : findings;
}

/** Compares the formats of a page in the app's own layout with its HTML. */
export function inspectHosted(subject: Subject, origin: Origin): Inspection {
  const { served, labels, page } = subject;
  const parts = served.markdown && splitFrontMatter(served.markdown.text);
  const [json, jsonLd] = [served.json, served.jsonld].map((each) => each && parseJson(each.text));
  const fields = isRecord(json) ? json : undefined;
  const isOurs = embeddedJsonLd(page).length === 0;
  const facts = [
    ...(served.json && !fields ? [error('unavailable', 'json', 'the body is not a JSON object', 'Build again.')] : []),
    ...(parts ? checkLayoutMetadata(subject, 'markdown', parts.fields ?? {}, origin.source?.json) : []),
    ...(fields ? checkLayoutMetadata(subject, 'json', fields, origin.source?.json) : []),
    ...checkAgreement(parts?.fields, fields, isOurs && isRecord(jsonLd) ? jsonLd : undefined),
    ...(served.jsonld ? checkLayoutJsonLd(subject, jsonLd, origin.source?.jsonLd) : []),
    ...checkOwnCanonical(subject, isOurs),
  ];
  const text = parts
    ? checkText(subject, origin, parseMarkdown(parts.body, { maths: true, labels }))
    : { findings: [], compared: 0, excused: 0, targets: [] };
  return { ...text, findings: mergeFindings([...text.findings, ...facts]), ids: page.ids };
}
