// A section of a page has a markdown URL: the page's, with the heading's id in a query parameter.
import { outlineOf } from '../document/markdown-parts.js';
import type { Heading } from '../document/types.js';

/** The app's page gets the query too, so the name is not one that a page is likely to use. */
export const SECTION_PARAMETER = 'md-section';
/** As a fragment does in HTML, this names the top of the page unless a heading has it. */
export const TOP = 'top';
/** The front matter's key for the URLs of the sections. */
export const OUTLINE_KEY = 'outline';

/** In characters: the markdown that gets an outline, and the most that its top may hold. */
const LONG = 8000;
const MAX_TOP = 5000;
/** Subsections are listed only if all then fit in `deep` entries. */
const MAX_ENTRIES = { deep: 20, all: 30 };

const FRONT_MATTER = /^---\n[^]*?\n(?=---\n)/;
const OUTLINE = new RegExp(String.raw`^${OUTLINE_KEY}:\n(?: .*\?.*${SECTION_PARAMETER}=.*\n)+`, 'm');
const IN_QUERY = new RegExp(String.raw`([?&])${SECTION_PARAMETER}=[^&\s>"]*(&?)`, 'g');

/** Takes the parameter out of the URLs in `text`. */
export function withoutSection(text: string): string {
  return text.replace(IN_QUERY, (_all, before: string, more: string) => (more ? before : ''));
}

/** `url` has no fragment. An id keeps its letters in any script, since encoded they cost many tokens. */
export function sectionUrl(url: string, id: string): string {
  const page = withoutSection(url);
  const value = new URLSearchParams({ '': id }).toString().slice(1);
  return `${page}${page.includes('?') ? '&' : '?'}${SECTION_PARAMETER}=${/^[\p{L}\p{N}_-]+$/u.test(id) ? id : value}`;
}

/** For a long page's front matter: its main headings, each with its section's URL. */
export function sectionLinks(markdown: string, headings: Heading[], url: string): Record<string, string>[] {
  if (markdown.length < LONG) return [];
  const top = headings.reduce((least, { depth }) => Math.min(least, depth), 6);
  const deep = headings.filter(({ depth }) => depth <= top + 1);
  const listed = deep.length <= MAX_ENTRIES.deep ? deep : deep.filter(({ depth }) => depth === top);
  return listed.slice(0, MAX_ENTRIES.all).map(({ id, text }) => ({ [text.slice(0, 80)]: sectionUrl(url, id) }));
}

function keyOf(text: string): string {
  return text.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '') || text;
}

/** The definitions of the footnotes that `part` refers to and does not hold. */
function footnotesFor(part: string, markdown: string): string {
  const notes = [...markdown.matchAll(/^(\[\^[^\s\]]+\]):.*\n(?:\n* {4}.*\n)*/gm)];
  return notes.flatMap(([note, label]) => (part.includes(label!) && !part.includes(note) ? `\n${note}` : [])).join('');
}

/**
 * Cuts a page's markdown down to its front matter, its title and one section with its subsections. `headings` are those
 * below the title, and `name` is one's id, or else its words. It gives `undefined` if the page has no such section.
 */
export function cutSection(markdown: string, headings: Heading[], name: string): string | undefined {
  const [title, ...lines] = outlineOf(markdown).headings;
  const byId = headings.findIndex(({ id }) => id === name);
  const at = byId >= 0 || name === TOP ? byId : headings.findIndex(({ text }) => keyOf(text) === keyOf(name));
  if (!title || lines.length !== headings.length || (at < 0 && name !== TOP)) return undefined;

  const frontMatter = FRONT_MATTER.exec(markdown)![0].replace(/^canonical: .*/m, withoutSection);
  const marker = `${SECTION_PARAMETER}: ${JSON.stringify(headings[at]?.id ?? TOP)}\n---\n\n`;
  let text: string;
  if (at < 0) {
    // The top ends at a heading, and only where an outline leads to the rest.
    const fitting = lines.findLast(({ offset }) => offset - title.offset <= MAX_TOP) ?? lines[0];
    text = markdown.slice(title.offset, OUTLINE.test(frontMatter) ? fitting?.offset : undefined);
  } else {
    const end = lines.find(({ depth }, next) => next > at && depth <= lines[at]!.depth);
    text = `# ${title.text}\n\n${markdown.slice(lines[at]!.offset, end?.offset)}`;
  }
  const head = (at < 0 ? frontMatter : frontMatter.replace(OUTLINE, '')) + marker;
  return `${head}${text.trimEnd()}\n${footnotesFor(text, markdown)}`;
}
