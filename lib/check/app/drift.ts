import { fromHtml } from 'hast-util-from-html';
import { titlesIn } from '../../formats/text.js';
import { shorten, type Difference } from '../compare/difference.js';
import { compare, compareMarks, HIDDEN, type Expected } from '../compare/index.js';
import { isSentence } from '../compare/lenient.js';
import { comparePlain } from '../compare/plain.js';
import { isRecord, listOf } from '../read/json.js';
import { parseMarkdown } from '../read/markdown.js';
import { hiddenText } from '../read/page.js';
import { headingMark, marksOf, readTree, type Mark } from '../read/tree.js';
import { lettersOf, plainWords, proseOf } from '../read/words.js';
import type { Expectation } from './expected.js';
import { asDrift, error, type Finding } from './report.js';
import type { Subject } from './subject.js';

const STALE = 'Build again, and see that nothing in front changes or keeps one format.';
const LOST = 'If it is interface, mark its element data-markdown-ignore. If a component writes it, give that a rule.';

function fixFor({ message }: Difference): string {
  if (message === HIDDEN)
    return 'Show it or remove it. If a click opens it, give it role="tabpanel" or name its id in an aria-controls.';
  return message.endsWith('is missing')
    ? LOST
    : "Render the page's body with <Content>, or make the component and its rule say the same.";
}

/** The JSON's fragment is sanitised, which takes out URLs such as `data:` and `vscode:`. */
function asSanitised(mark: Mark): Mark {
  return /link|image/.test(mark.kind) && /^(?!https?:|mailto:)[a-z][a-z\d+.-]*:/i.test(mark.key)
    ? { ...mark, optional: true }
    : mark;
}

/** A layout must show the whole source. It may add labels and a byline, but no sentence. */
function* checkVerdict({ shows }: Subject, { verdict, source }: Expectation, hidden: string): Generator<Difference> {
  if (verdict?.missing) {
    const message = lettersOf(hidden).includes(lettersOf(verdict.missing)) ? HIDDEN : 'text is not in the HTML';
    return yield { aspect: 'text', message, html: '(not found)', other: verdict.missing };
  }
  const credits = [source?.json?.description, ...listOf(source?.json?.authors)];
  for (const line of verdict?.added?.split('\n') ?? []) {
    const prose = proseOf(line);
    const isLabel = !isSentence(prose, plainWords(prose.tokens), 12) || shows.inHead(line);
    if (!isLabel && !credits.some((each) => typeof each === 'string' && line.includes(each)))
      yield { aspect: 'text', message: 'text is missing', html: shorten(line), other: '(not found)' };
  }
}

/** Compares each text format with what it should say. */
export function* checkDrift(subject: Subject, expectation: Expectation): Generator<Finding> {
  const { page, served, markdown, json, labels, urlKey } = subject;
  const { reading, usesOurComponents } = expectation;
  const expected: Expected = { ...reading, hidden: hiddenText(page.root) };
  for (const each of checkVerdict(subject, expectation, expected.hidden)) yield asDrift('markdown', each, fixFor(each));
  const drift = (format: string, differences: Iterable<Difference>): Finding[] =>
    [...differences].map((each) => asDrift(format, each, usesOurComponents ? fixFor(each) : STALE));
  const compareMarkdown = (body: string): Difference[] => compare(expected, readTree(parseMarkdown(body), urlKey));

  const inMarkdown = markdown ? compareMarkdown(markdown.body) : [];
  yield* drift('markdown', inMarkdown);
  const titles = titlesIn(markdown?.body.match(/```.+/g)?.join('\n') ?? '').map((title) => `${title}:\n`);
  const notation = [`[${labels.struck}: `, ...titles];
  if (served.text) yield* drift('text', comparePlain(expected, served.text.text, urlKey, notation));
  if (!json) return;
  // The JSON holds the markdown again, and parsing it is the slowest step.
  const body = String(json.markdown ?? '');
  yield* drift('json.markdown', body.trim() === markdown?.body.trim() ? inMarkdown : compareMarkdown(body));
  const fragment = readTree(fromHtml(String(json.html ?? ''), { fragment: true }), urlKey);
  yield* drift('json.html', compare({ ...expected, marks: expected.marks.map(asSanitised) }, fragment));
  const headings = listOf(json.headings).filter(isRecord);
  const listed = headings.map(({ depth, text }) => headingMark(depth, String(text)));
  // The outline may start below the title.
  const outline = marksOf(expected, 'heading').map((mark, index) => ({ ...mark, optional: index === 0 }));
  yield* drift('json.headings', compareMarks('heading', outline, listed));
  // In the app's own layout, a heading with no id gets one in the JSON's fragment.
  const fix = 'Let your heading components pass their id on to the element.';
  for (const { id } of headings)
    if (usesOurComponents && !page.ids.has(String(id)))
      yield error('broken-link', 'json.headings', `the page has no element with the id "${id}"`, fix);
}
