import { has } from '../../html/tree.js';
import { isMain, shownText, targetsIn } from '../read/page.js';
import { marksOf } from '../read/tree.js';
import { lengthOf, proseOf, subtract } from '../read/words.js';
import { checkCanonical } from './canonical.js';
import { checkDrift } from './drift.js';
import type { Expectation } from './expected.js';
import { mergeFindings, notAnObject, warning, type Finding } from './finding.js';
import { checkJsonLd } from './jsonld.js';
import { checkAgreement, checkMetadata } from './metadata.js';
import type { Subject } from './subject.js';

export interface Inspection {
  findings: Finding[];
  /** Characters that were compared, and those beside them in the article or `<main>` that were excused as interface. */
  compared: number;
  excused: number;
  /** The links and images. They are checked last, once the ids of every page are known. */
  targets: string[];
}

/** A short page may have more buttons than text. */
const FEW_CHARACTERS = 120;

function checkComponents({ page, shows, llmsUrl }: Subject): Finding[] {
  const { tagName } = page.container;
  const unwrapped = `the page has no <article>, so its <${tagName}> was compared`;
  const pointless = 'the text formats point to llms.txt, and the page does not';
  return [
    tagName === 'article' ? [] : warning('drift', 'html', unwrapped, 'Put the title and the body in one <article>.'),
    !llmsUrl || shows.onPage(llmsUrl)
      ? []
      : warning('drift', 'html', pointless, 'Render <AgentPointer page={page} /> under the title.'),
  ].flat();
}

/** A page that is mostly excused passes whatever its formats say, so it must not pass in silence. */
function checkExcusedShare(compared: number, excused: number): Finding[] {
  if (excused <= compared || excused < FEW_CHARACTERS) return [];
  const message = `${Math.round((100 * excused) / (compared + excused))}% of the page's text was excused as interface`;
  const fix =
    'Mark the content data-markdown-root. If only the browser draws it, render it on the server. --browser tells which.';
  return [warning('drift', 'html', message, fix)];
}

/** Compares the formats of a page with its HTML. `hasRoot` says that the config selects the content. */
export function inspectPage(subject: Subject, expectation: Expectation, hasRoot: boolean): Inspection {
  const { page, served, markdown, json, jsonLd } = subject;
  const { reading, source, usesOurComponents = false, browserOnly } = expectation;
  const scope = usesOurComponents ? page.container : page.elements.find(isMain);
  const compared = lengthOf(reading.tokens);
  const excused = scope ? lengthOf(subtract(proseOf(shownText(scope)).tokens, reading.tokens)) : 0;
  const isChosen =
    !usesOurComponents && (source || hasRoot || page.elements.some((each) => has(each, 'dataMarkdownRoot')));
  const trusted = { ...(usesOurComponents ? {} : (source?.json ?? page.head)) };
  const fix = 'Render it on the server. A layout that shows a spinner until it has mounted is the usual cause.';
  const findings = [
    usesOurComponents ? checkComponents(subject) : [],
    browserOnly ? warning('unavailable', 'markdown', "only a browser draws the page's content", fix) : [],
    served.json && !json ? notAnObject('json') : [],
    checkDrift(subject, expectation),
    markdown ? checkMetadata(subject, 'markdown', markdown.fields ?? {}, trusted) : [],
    json ? checkMetadata(subject, 'json', json, trusted) : [],
    checkAgreement(subject, usesOurComponents || page.jsonLd.length === 0 ? jsonLd : undefined),
    served.jsonld ? checkJsonLd(subject, expectation) : [],
    checkCanonical(subject, usesOurComponents),
    isChosen || browserOnly ? [] : checkExcusedShare(compared, excused),
  ];
  const targets = usesOurComponents
    ? targetsIn(page.container)
    : marksOf(reading, 'link', 'image').map(({ shown }) => shown!);
  return { findings: mergeFindings(findings.flat()), compared, excused, targets: [...new Set(targets)] };
}
