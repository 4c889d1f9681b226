import { isInterface, readTree } from '../read/html.js';
import { isRecord } from '../read/json.js';
import { targetsOf, type Reading } from '../read/reading.js';
import { checkCanonical } from './canonical.js';
import { DriftCheck } from './drift.js';
import { mergeFindings, notAnObject, warning, type Finding } from './finding.js';
import { checkJsonLd } from './jsonld.js';
import { checkAgreement, checkMetadata } from './metadata.js';
import { placePointer } from './pointer.js';
import type { Subject } from './subject.js';

export interface Inspection {
  findings: Finding[];
  /** Characters of the article that were compared, and that were excused as interface. */
  compared: number;
  excused: number;
  /** The article's links and images. They are checked last, once the ids of every page are known. */
  targets: string[];
}

/** A short page may have more buttons than text. */
const FEW_CHARACTERS = 120;

function checkContainer({ page }: Subject): Finding[] {
  if (page.container === 'article') return [];
  const message = `the page has no <article>, so its <${page.container}> was compared`;
  return [warning('drift', 'html', message, 'Put the title and the body in one <article>.')];
}

/** A page that is mostly excused passes whatever its formats say, so it must not pass in silence. */
export function checkExcusedShare(compared: number, excused: number): Finding[] {
  if (excused <= compared || (compared > 0 && excused < FEW_CHARACTERS)) return [];
  const message = `${Math.round((100 * excused) / (compared + excused))}% of the page's text was excused as interface`;
  const fix =
    'Mark the content data-markdown-root. If only the browser draws it, render it on the server. --browser tells which.';
  return [warning('drift', 'html', message, fix)];
}

function checkFormats(subject: Subject, html: Reading): Finding[] {
  const { served, markdown, json } = subject;
  const jsonLd = isRecord(subject.jsonLd) ? subject.jsonLd : undefined;
  const drift = new DriftCheck(subject, html);
  return [
    served.json && !json ? notAnObject('json') : [],
    served.jsonld && !jsonLd ? notAnObject('jsonld') : [],
    markdown ? drift.markdown('markdown', markdown.body) : [],
    drift.textAndJson(),
    markdown ? checkMetadata(subject, html, 'markdown', markdown.fields ?? {}) : [],
    json ? checkMetadata(subject, html, 'json', json) : [],
    checkAgreement(markdown?.fields, json, jsonLd),
    jsonLd ? checkJsonLd(subject, jsonLd) : [],
  ].flat();
}

function lengthOf(text: string): number {
  return text.replace(/\s/g, '').length;
}

/** Compares the formats of a page that is made with our components with its HTML. */
export function inspectPage(subject: Subject): Inspection {
  const { page } = subject;
  const targets = targetsOf(readTree(page.content));
  const layout = [...checkContainer(subject), ...placePointer(subject)];
  const html = readTree(page.content, { excuse: isInterface });
  const decoration = html.prose.tokens.filter((token) => token.optional);
  const compared = lengthOf(html.prose.text) - lengthOf(decoration.map((token) => token.key).join(''));
  const excused = lengthOf(html.excused.join(''));
  const findings = [layout, checkFormats(subject, html), checkCanonical(subject), checkExcusedShare(compared, excused)];
  return { findings: mergeFindings(findings.flat()), compared, excused, targets };
}
