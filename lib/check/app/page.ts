import type { FormatId } from '../../http/formats.js';
import { isInterface, readTree } from '../read/html.js';
import { isRecord, parseJson, type Fields } from '../read/json.js';
import { splitFrontMatter } from '../read/markdown.js';
import type { Reading } from '../read/reading.js';
import { checkCanonical } from './canonical.js';
import { DriftCheck } from './drift.js';
import { error, mergeFindings, warning, type Finding } from './finding.js';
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
  ids: Set<string>;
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
  const { markdown, text } = subject.served;
  const findings: Finding[] = [];
  const fieldsOf = (format: FormatId): Fields | undefined => {
    const data = parseJson(subject.served[format]?.text ?? '');
    if (isRecord(data)) return data;
    const fix = 'Build again, and see that nothing in front rewrites the body.';
    if (subject.served[format]) findings.push(error('unavailable', format, 'the body is not a JSON object', fix));
  };
  const [json, jsonLd] = [fieldsOf('json'), fieldsOf('jsonld')];
  const parts = markdown && splitFrontMatter(markdown.text);
  const drift = new DriftCheck(subject, html);
  return findings.concat(
    parts ? drift.markdown('markdown', parts.body) : [],
    text ? drift.text(text.text) : [],
    json ? drift.json(json) : [],
    parts ? checkMetadata(subject, html, 'markdown', parts.fields ?? {}) : [],
    json ? checkMetadata(subject, html, 'json', json) : [],
    checkAgreement(parts?.fields, json, jsonLd),
    jsonLd ? checkJsonLd(subject, jsonLd) : [],
  );
}

function lengthOf(text: string): number {
  return text.replace(/\s/g, '').length;
}

/** Compares the formats of a page that is made with our components with its HTML. */
export function inspectPage(subject: Subject): Inspection {
  const { page } = subject;
  const whole = readTree(page.content);
  const layout = [...checkContainer(subject), ...placePointer(subject)];
  const html = readTree(page.content, { excuse: isInterface });
  const decoration = html.prose.tokens.filter((token) => token.optional);
  const compared = lengthOf(html.prose.text) - lengthOf(decoration.map((token) => token.key).join(''));
  const excused = lengthOf(html.excused.join(''));
  return {
    findings: mergeFindings([
      ...layout,
      ...checkFormats(subject, html),
      ...checkCanonical(subject),
      ...checkExcusedShare(compared, excused),
    ]),
    compared,
    excused,
    targets: [...new Set([...whole.links, ...whole.images].map((target) => target.url))],
    ids: page.ids,
  };
}
