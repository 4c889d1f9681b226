import type { Element } from 'hast';
import type { Labels } from '../../document/types.js';
import { elementsOf, squeeze } from '../../html/tree.js';
import { containsRun, keysOf, lettersOf, requiredOf } from '../read/words.js';
import type { Fact } from './accessibility.js';
import type { TextRun } from './in-page/text.js';
import { textIn, type Markdown } from './markdown.js';
import type { Snapshot } from './snapshot.js';
import { wordsOfRuns, wordsOfText } from './words.js';

type Facts = Snapshot['facts'];

function elementsIn({ tree }: Markdown, ...tags: string[]): Element[] {
  return elementsOf(tree).filter(({ tagName }) => tags.includes(tagName));
}

const childrenOf = ({ children }: Element): Element[] => children.filter((child) => child.type === 'element');
const wordsIn = (text: string): string[] => keysOf(wordsOfText(text).tokens);
const quoted = (fact: Fact): string => `"${squeeze(fact.texts.join(' ')).slice(0, 60)}"`;
const hasLetters = (fact: Fact | undefined): fact is Fact => Boolean(fact && lettersOf(fact.texts.join('')));

/** A format may leave out some of an element's text, such as a button's, so one piece of it is enough. */
function says(letters: string | undefined, { texts }: Fact): boolean {
  return texts.map(lettersOf).some((each) => each && letters?.includes(each));
}

/** Numbers that the browser draws apart, as it does a base and its exponent, and that the markdown has as one. */
function fusedNumbers(runs: TextRun[], markdown: Markdown): string[] {
  const shown = new Set(keysOf(wordsOfRuns(runs, ['content', 'optional']).tokens));
  const stated = new Set(keysOf(requiredOf(markdown.words.tokens)));
  const seams = [['content'], ['content', 'optional']].flatMap((kinds) =>
    runs
      .filter(({ kind }) => kinds.includes(kind))
      .flatMap((run, at, all) => {
        const left = all[at - 1]?.block === run.block && /(?:\d+[.,])*\d+$/.exec(all[at - 1]!.text.slice(-40))?.[0];
        const right = /^ (\d+(?:[.,]\d+)*)/.exec(run.text)?.[1];
        return left && right && stated.has(left + right) && !shown.has(left + right)
          ? `${left} and ${right} have become ${left}${right}`
          : [];
      }),
  );
  return seams.map((seam) => `the numbers ${seam}`);
}

/** What an icon, a colour or a layout means, where the markdown does not say it. */
function unsaid(facts: Facts, markdown: Markdown): string[] {
  const text = textIn(markdown.tree);
  const letters = lettersOf(text);
  const lines = new Set(elementsIn(markdown, 'p', 'li').map((line) => lettersOf(textIn(line))));
  return facts.flatMap((fact) => {
    if (fact?.kind === 'rating') return /★[⯪☆]/.test(text) ? [] : 'a rating has lost which of its stars are full';
    if (fact?.kind === 'crossed') {
      const own = lettersOf(fact.text);
      return lines.has(own) && ![...lines].some((line) => line !== own && line.endsWith(own))
        ? `${quoted(fact)} has lost the cross before it`
        : [];
    }
    if (fact?.kind !== 'spoken') return [];
    const isLost = lettersOf(fact.texts.join(''))
      ? !says(letters, fact)
      : fact.texts.some((each) => each === '/' && !/\w\s*\/\s*\w/.test(text.replace(/\S+:\/\/\S+/g, '')));
    return isLost ? `${quoted(fact)}, which screen readers say, is lost` : [];
  });
}

function wrongControls(facts: Facts, markdown: Markdown, labels: Labels): string[] {
  const lines = elementsIn(markdown, 'p', 'li', 'td', 'th', 'h1', 'h2', 'h3', 'h4', 'h5', 'h6').map((line) =>
    wordsIn(textIn(line)),
  );
  const has = (...phrases: string[]): boolean => lines.some((line) => containsRun(line, phrases.flatMap(wordsIn)));
  const letters = lettersOf(textIn(markdown.tree));
  let ticks = textIn(markdown.tree).split('[x]').length - 1;
  return facts.flatMap((fact) => {
    if (fact?.kind !== 'control' || fact.role === 'none') return [];
    const { role, value = '', isChosen, isDisabled } = fact;
    const name = squeeze(fact.text);
    if (/^(textbox|searchbox|spinbutton)$/.test(role))
      return letters.includes(lettersOf(value)) ? [] : `the value "${value}" of a field is lost`;
    if (/^(checkbox|switch)$/.test(role))
      return isChosen && ticks-- <= 0 ? `"${name}" is ticked, which the markdown does not say` : [];
    // Whether a control's name must be there at all is for the comparison of words to say.
    if (!lettersOf(name) || !has(name)) return [];
    const states = [isChosen && labels.selected, isDisabled && labels.disabled].filter((state) => state !== false);
    // A name may have more words than are drawn, so the state need only be on its line.
    const named = lines.filter((line) => containsRun(line, wordsIn(name)));
    if (states.length > 0)
      return named.some((line) => containsRun(line, states.flatMap(wordsIn)))
        ? []
        : `"${name}" is ${states.join(' and ')}, which the markdown does not say`;
    const isWrong = [labels.selected, labels.disabled].find((state) =>
      named.every((line) => containsRun(line, wordsIn(`${name} ${state}`))),
    );
    return isWrong && /^(radio|option)$/.test(role) ? `"${name}" is not ${isWrong}, as the markdown says` : [];
  });
}

function misplacedCells(facts: Facts, markdown: Markdown): string[] {
  const tables = elementsIn(markdown, 'table').map((table) =>
    childrenOf(table)
      .flatMap(childrenOf)
      .map((row) => childrenOf(row).map((cell) => lettersOf(textIn(cell)))),
  );
  return facts.flatMap((cell) => {
    if (cell?.kind !== 'cell' || !hasLetters(cell)) return [];
    const [headers, leads] = [cell.columns, cell.rows].map((all) => all.map((at) => facts[at]).filter(hasLetters));
    return headers!.flatMap((header) =>
      (leads!.length > 0 ? leads! : [undefined]).flatMap((lead) => {
        const isThere = tables.some(([head, ...rows]) =>
          head!.some(
            (name, x) =>
              says(name, header) &&
              rows.some((row) => says(row[x], cell) && (!lead || row.some((each) => says(each, lead)))),
          ),
        );
        return isThere
          ? []
          : `the cell ${quoted(cell)} is not under ${quoted(header)}${lead && lead !== cell ? ` in the row ${quoted(lead)}` : ''}`;
      }),
    );
  });
}

function wrongMarkers(facts: Facts, markdown: Markdown): string[] {
  const items = elementsIn(markdown, 'ol', 'ul').flatMap((list) =>
    childrenOf(list).map((item, at) => ({
      marker:
        list.tagName === 'ol'
          ? String(Number(list.properties.start ?? 1) + at)
          : /^\s*\((-?\w+)\)/.exec(textIn(item))?.[1],
      letters: lettersOf(textIn(item)),
    })),
  );
  return facts.flatMap((fact) => {
    const marker = /^0*(-?\d+|[a-z]+)\./i.exec(fact?.marker ?? '')?.[1];
    if (!marker || !hasLetters(fact)) return [];
    const alike = items.filter(({ letters }) => says(letters, fact));
    return alike.length === 0 || alike.some((item) => item.marker === marker)
      ? []
      : `the item ${quoted(fact)} is not numbered ${marker}`;
  });
}

/** Each way in which the markdown says something other than Chromium's accessibility tree and layout do. */
export function compareFacts({ runs, facts }: Snapshot, markdown: Markdown, labels: Labels): string[] {
  return [
    ...fusedNumbers(runs, markdown),
    ...unsaid(facts, markdown),
    ...wrongControls(facts, markdown, labels),
    ...misplacedCells(facts, markdown),
    ...wrongMarkers(facts, markdown),
  ];
}
