import { closest, empty, first, is, isBox, outermost, wordsOf, type Box } from './box.js';

export function isNotes({ attrs, classes }: Box): boolean {
  return attrs.dataFootnotes !== undefined || attrs.role === 'doc-endnotes' || classes.has('footnotes');
}

function isBackLink(link: Box): boolean {
  return is(link, '[data-footnote-backref], [role=doc-backlink]') || /^[↩↑^]/.test(wordsOf(link));
}

function isReference(link: Box): boolean {
  return is(link, '[data-footnote-ref], [role=doc-noteref]') || /^\[?\d+(:\d+)?\]?$/.test(wordsOf(link));
}

/**
 * Pairs references with notes, as GFM, Pandoc and markdown-it write them. Takes those notes out of their lists, and
 * returns them with their numbers. A note that nothing refers to stays.
 */
export function takeFootnotes(content: Box): Map<Box, string> {
  const numbers = new Map<Box, string>();
  const sections = outermost(content, isNotes);
  if (sections.length === 0) return numbers;
  const items = sections.flatMap((section) => outermost(section, 'li'));
  const byHref = new Map(items.filter(({ attrs }) => attrs.id).map((item) => [`#${item.attrs.id}`, item]));
  const linksIn = (box: Box): Box[] => outermost(box, 'a[href^="#"]');
  const links = linksIn(content).filter((link) => !closest(link, (box) => isNotes(box) || box.name === 'pre'));
  for (const link of links) {
    const item = byHref.get(link.attrs.href!);
    if (!item || !isReference(link)) continue;
    if (!numbers.has(item)) {
      numbers.set(item, String(numbers.size + 1));
      // One note may refer to another.
      for (const inner of linksIn(item)) links.push(inner);
    }
    link.nodes = [{ type: 'footnoteReference', identifier: numbers.get(item) }];
  }
  items.flatMap(linksIn).filter(isBackLink).forEach(empty);
  for (const list of new Set([...numbers.keys()].map((item) => item.parent!)))
    list.children = list.children.filter((child) => !isBox(child) || !numbers.has(child));
  // With all its notes gone, a section's rule and heading would stand over nothing.
  for (const section of sections) if (!first(section, 'li')) outermost(section, 'hr, :header').forEach(empty);
  return numbers;
}
