import { has } from '../../html/tree.js';
import { isMain, shownText, targetsIn } from '../read/page.js';
import { marksOf } from '../read/tree.js';
import { joinKeys, proseOf, requiredOf, subtract } from '../read/words.js';
import { checkDrift } from './drift.js';
import type { Expectation } from './expected.js';
import { checkJsonLd } from './jsonld.js';
import { checkCanonical, checkMetadata } from './metadata.js';
import { mergeFindings, notAnObject, warning, type Finding, type PageReport } from './report.js';
import type { Subject } from './subject.js';

type Inspection = Pick<PageReport, 'findings' | 'compared' | 'excused'> & { targets: string[] };

/** A short page may have more buttons than text. */
const FEW_CHARACTERS = 120;

function* checkPage(subject: Subject, expectation: Expectation): Generator<Finding> {
  const { page, shows, served, json, llmsUrl } = subject;
  const { usesOurComponents, browserOnly } = expectation;
  if (usesOurComponents && page.container.tagName !== 'article') {
    const message = `the page has no <article>, so its <${page.container.tagName}> was compared`;
    yield warning('drift', 'html', message, 'Put the title and the body in one <article>.');
  }
  if (usesOurComponents && llmsUrl && !shows.onPage(llmsUrl)) {
    const message = 'the text formats point to llms.txt, and the page does not';
    yield warning('drift', 'html', message, 'Render <AgentPointer page={page} /> under the title.');
  }
  const fix = 'Render it on the server. A layout that shows a spinner until it has mounted is the usual cause.';
  if (browserOnly) yield warning('unavailable', 'markdown', "only a browser draws the page's content", fix);
  if (served.json && !json) yield notAnObject('json');
  yield* checkDrift(subject, expectation);
  yield* checkMetadata(subject, expectation);
  if (served.jsonld) yield* checkJsonLd(subject, expectation);
  yield* checkCanonical(subject, expectation);
}

/** Compares the formats of a page with its HTML. `hasRoot` says that the config selects the content. */
export function inspectPage(subject: Subject, expectation: Expectation, hasRoot: boolean): Inspection {
  const { elements, container } = subject.page;
  const { reading, source, usesOurComponents, browserOnly } = expectation;
  const findings = mergeFindings(checkPage(subject, expectation));
  const scope = usesOurComponents ? container : elements.find(isMain);
  const compared = joinKeys(requiredOf(reading.tokens)).length;
  const excused = scope ? joinKeys(subtract(proseOf(shownText(scope)).tokens, reading.tokens)).length : 0;
  const isChosen = !usesOurComponents && (source || hasRoot || elements.some((each) => has(each, 'dataMarkdownRoot')));
  // A page that is mostly excused passes whatever its formats say, so it must not pass in silence.
  if (!isChosen && !browserOnly && excused > compared && excused >= FEW_CHARACTERS) {
    const message = `${Math.round((100 * excused) / (compared + excused))}% of the page's text was excused as interface`;
    const fix =
      'Mark the content data-markdown-root. If only the browser draws it, render it on the server. --browser tells which.';
    findings.push(warning('drift', 'html', message, fix));
  }
  const urls = usesOurComponents ? targetsIn(container) : marksOf(reading, 'link', 'image').map(({ shown }) => shown!);
  return { findings, compared, excused, targets: [...new Set(urls)] };
}
