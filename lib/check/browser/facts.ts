import type { Element, Nodes } from 'hast';
import { elementsOf, squeeze, childElements } from '../../html/tree.js';
import { containsRun, keysOf, lettersOf, requiredOf } from '../read/words.js';
import type { Fact } from './accessibility.js';
import type { Snapshot } from './snapshot.js';
import { wordsIn, wordsOfRuns, type Markdown } from './words.js';

/** An image or a task list's box says something too. */
function textIn(node: Nodes): string {
  if (node.type === 'text') return node.value;
  if (node.type === 'element' && node.tagName === 'input') return node.properties.checked ? '[x]' : '[ ]';
  if (node.type === 'element' && node.tagName === 'img') return String(node.properties.alt ?? '');
  return 'children' in node ? node.children.map(textIn).join('') : '';
}

function elementsIn({ tree }: Markdown, tags: string): Element[] {
  return elementsOf(tree).filter(({ tagName }) => tags.split(' ').includes(tagName));
}

export function textsOf(markdown: Markdown, tags: string): string[] {
  return elementsIn(markdown, tags).map(textIn);
}

const quoted = (fact: Fact): string => `"${squeeze(fact.texts.join(' ')).slice(0, 60)}"`;
const hasLetters = (fact: Fact | undefined): boolean => Boolean(fact && lettersOf(fact.texts.join('')));

/** A format may leave out some of an element's text, such as a button's, so one piece of it is enough. */
function says(letters: string | undefined, { texts }: Fact): boolean {
  return texts.map(lettersOf).some((each) => each && letters?.includes(each));
}

/** Numbers that the browser draws apart, as it does a base and its exponent, and that the markdown has as one. */
function* fusedNumbers({ runs }: Snapshot, markdown: Markdown): Generator<string> {
  const shown = new Set(keysOf(wordsOfRuns(runs, 'content', 'optional').tokens));
  const stated = new Set(keysOf(requiredOf(markdown.tokens)));
  for (const kinds of [['content'], ['content', 'optional']]) {
    const row = runs.filter(({ kind }) => kinds.includes(kind));
    for (const [at, { block, text }] of row.entries()) {
      const left = row[at - 1]?.block === block && /(?:\d+[.,])*\d+$/.exec(row[at - 1]!.text.slice(-40))?.[0];
      const right = /^ (\d+(?:[.,]\d+)*)/.exec(text)?.[1];
      if (left && right && stated.has(left + right) && !shown.has(left + right))
        yield `the numbers ${left} and ${right} have become ${left}${right}`;
    }
  }
}

/** What an icon, a colour or a layout means, where the markdown does not say it. */
function* unsaid({ facts }: Snapshot, markdown: Markdown): Generator<string> {
  const text = textIn(markdown.tree);
  const letters = lettersOf(text);
  const lines = textsOf(markdown, 'p li').map(lettersOf);
  const hasSlash = (): boolean => /\w\s*\/\s*\w/.test(text.replace(/\S+:\/\/\S+/g, ''));
  for (const fact of facts) {
    if (fact?.kind === 'rating' && !/★[⯪☆]/.test(text)) yield 'a rating has lost which of its stars are full';
    if (fact?.kind === 'crossed') {
      const own = lettersOf(fact.text);
      if (lines.includes(own) && !lines.some((line) => line !== own && line.endsWith(own)))
        yield `${quoted(fact)} has lost the cross before it`;
    }
    if (fact?.kind === 'spoken' && (hasLetters(fact) ? !says(letters, fact) : fact.texts.includes('/') && !hasSlash()))
      yield `${quoted(fact)}, which screen readers say, is lost`;
  }
}

function* wrongControls({ facts }: Snapshot, markdown: Markdown): Generator<string> {
  const { selected, disabled } = markdown.labels;
  const lines = textsOf(markdown, 'p li td th h1 h2 h3 h4 h5 h6').map(wordsIn);
  const letters = lettersOf(textIn(markdown.tree));
  let ticks = textIn(markdown.tree).split('[x]').length - 1;
  for (const fact of facts) {
    if (fact?.kind !== 'control' || fact.role === 'none') continue;
    const { role, value = '', isChosen, isDisabled } = fact;
    const name = squeeze(fact.text);
    const isField = /^(textbox|searchbox|spinbutton)$/.test(role);
    const isBox = /^(checkbox|switch)$/.test(role);
    if (isField && !letters.includes(lettersOf(value))) yield `the value "${value}" of a field is lost`;
    if (isBox && isChosen && ticks-- <= 0) yield `"${name}" is ticked, which the markdown does not say`;
    // Whether a control's name must be there at all is for the comparison of words to say.
    const named = lines.filter((line) => containsRun(line, wordsIn(name)));
    if (isField || isBox || !lettersOf(name) || named.length === 0) continue;
    // A name may have more words than are drawn, so the state need only be on its line.
    const states = [isChosen && selected, isDisabled && disabled].filter((state) => state !== false);
    if (!named.some((line) => containsRun(line, states.flatMap(wordsIn))))
      yield `"${name}" is ${states.join(' and ')}, which the markdown does not say`;
    const isStated = (state: string): boolean => named.every((line) => containsRun(line, wordsIn(`${name} ${state}`)));
    const wrong = states.length === 0 && /^(radio|option)$/.test(role) && [selected, disabled].find(isStated);
    if (wrong) yield `"${name}" is not ${wrong}, as the markdown says`;
  }
}

function* misplacedCells({ facts }: Snapshot, markdown: Markdown): Generator<string> {
  const cellsOf = (row: Element): string[] => childElements(row).map((cell) => lettersOf(textIn(cell)));
  const tables = elementsIn(markdown, 'table').map((table) => childElements(table).flatMap(childElements).map(cellsOf));
  const factsAt = (indexes: number[]): Fact[] => indexes.map((at) => facts[at]!).filter(hasLetters);
  for (const cell of facts) {
    if (cell?.kind !== 'cell' || !hasLetters(cell)) continue;
    const leads = factsAt(cell.rows);
    for (const header of factsAt(cell.columns)) {
      const rows = tables.flatMap(([head, ...body]) =>
        head!.flatMap((name, x) => (says(name, header) ? body.filter((row) => says(row[x], cell)) : [])),
      );
      // A cell with no lead need only be in some row, which then has the cell itself.
      for (const lead of leads.length > 0 ? leads : [cell])
        if (!rows.some((row) => row.some((each) => says(each, lead))))
          yield `the cell ${quoted(cell)} is not under ${quoted(header)}${lead === cell ? '' : ` in the row ${quoted(lead)}`}`;
    }
  }
}

function* wrongMarkers({ facts }: Snapshot, markdown: Markdown): Generator<string> {
  const items = elementsIn(markdown, 'ol ul').flatMap((list) => {
    const start = Number(list.properties.start ?? 1);
    const markerOf = (text: string, at: number): string | undefined =>
      list.tagName === 'ol' ? String(start + at) : /^\s*\((-?\w+)\)/.exec(text)?.[1];
    return childElements(list).map((item, at) => ({
      marker: markerOf(textIn(item), at),
      letters: lettersOf(textIn(item)),
    }));
  });
  for (const fact of facts) {
    const marker = /^0*(-?\d+|[a-z]+)\./i.exec(fact?.marker ?? '')?.[1];
    const alike = marker ? items.filter(({ letters }) => says(letters, fact!)) : [];
    if (alike.length > 0 && !alike.some((item) => item.marker === marker))
      yield `the item ${quoted(fact!)} is not numbered ${marker}`;
  }
}

/** Each way in which the markdown says something other than Chromium's accessibility tree and layout do. */
export function* compareFacts(snapshot: Snapshot, markdown: Markdown): Generator<string> {
  for (const find of [fusedNumbers, unsaid, wrongControls, misplacedCells, wrongMarkers])
    yield* find(snapshot, markdown);
}
