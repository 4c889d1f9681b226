import { attr, closest, empty, isBox, isHeading, outermost, wordsOf, type Box } from './box.js';

export interface Footnotes {
  /** The number of the note that each link refers to. */
  references: Map<Box, string>;
  /** The notes, which are no longer in their list. */
  notes: Map<string, Box>;
}

export function isNotes(box: Box): boolean {
  const { dataFootnotes, role } = box.element.properties;
  return dataFootnotes !== undefined || role === 'doc-endnotes' || box.classes.has('footnotes');
}

function targetOf(link: Box): string | undefined {
  const href = attr(link, 'href');
  return href?.startsWith('#') ? href.slice(1) : undefined;
}

function isBackLink(box: Box): boolean {
  if (box.name !== 'a' || targetOf(box) === undefined) return false;
  return (
    attr(box, 'dataFootnoteBackref') !== undefined ||
    attr(box, 'role') === 'doc-backlink' ||
    /^[↩↑^]/.test(wordsOf(box))
  );
}

function isReference(link: Box): boolean {
  const isMarked = attr(link, 'dataFootnoteRef') !== undefined || attr(link, 'role') === 'doc-noteref';
  return isMarked || /^\[?\d+(:\d+)?\]?$/.test(wordsOf(link));
}

/** Pairs references with notes, as GFM, Pandoc and markdown-it write them. A note that nothing refers to stays in its list. */
export function takeFootnotes(content: Box): Footnotes {
  const footnotes: Footnotes = { references: new Map(), notes: new Map() };
  const sections = outermost(content, isNotes);
  if (sections.length === 0) return footnotes;
  const items = new Map(
    sections
      .flatMap((section) => outermost(section, ({ name }) => name === 'li'))
      .map((item) => [attr(item, 'id'), item]),
  );
  const numbers = new Map<Box, string>();
  const linksIn = (box: Box): Box[] => outermost(box, ({ name }) => name === 'a');
  const links = linksIn(content).filter((link) => !closest(link, (box) => isNotes(box) || box.name === 'pre'));
  for (const link of links) {
    const item = targetOf(link) ? items.get(targetOf(link)) : undefined;
    if (!item || !isReference(link)) continue;
    if (!numbers.has(item)) {
      numbers.set(item, String(numbers.size + 1));
      // One note may refer to another.
      for (const inner of linksIn(item)) links.push(inner);
    }
    footnotes.references.set(link, numbers.get(item)!);
  }
  for (const item of items.values()) outermost(item, isBackLink).forEach(empty);
  for (const [item, number] of numbers) footnotes.notes.set(number, item);
  for (const list of new Set([...numbers.keys()].map((item) => item.parent!)))
    list.children = list.children.filter((child) => !isBox(child) || !numbers.has(child));
  // With all its notes gone, a section's rule and heading would stand over nothing.
  for (const section of sections)
    if (outermost(section, ({ name }) => name === 'li').length === 0)
      outermost(section, (box) => box.name === 'hr' || isHeading(box)).forEach(empty);
  return footnotes;
}
