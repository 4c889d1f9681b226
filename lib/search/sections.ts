import { Parser } from 'htmlparser2';
import { textOf, type Variants } from '../derive/variants.js';
import { squeeze } from '../html/tree.js';
import type { Store } from '../store/read.js';

/** The text under one heading. The first is the page's opening, and has neither heading nor `id`. */
export interface Section {
  id?: string;
  heading: string;
  text: string;
}

/** How every page's fragment opens: the H1, and the pointer to llms.txt. */
const HEAD = /^<h1\b[^]*?<\/h1>\n?(?:<blockquote>\n<p>.*>llms\.txt<\/a>.*\n<\/blockquote>)?/;
const HEADING = /^h[1-6]$/;

/** The HTML of each section. It is from the JSON format, which says what the markdown does and is far quicker to parse. */
export async function sectionsOf(store: Store, variants: Variants): Promise<string[]> {
  const { html } = JSON.parse(await textOf(store, await variants.body('json'))) as { html: string };
  // The space keeps an empty opening in its place.
  return ` ${html.replace(HEAD, '')}`.split(/(?=<h[1-6] id=")/);
}

export function readSection(html: string): Section {
  const section: Section = { heading: '', text: '' };
  let field: 'heading' | 'text' = 'text';
  const parser = new Parser({
    onopentag(name, { id, alt }) {
      if (alt) section[field] += ` ${alt} `;
      if (HEADING.test(name)) [section.id, field] = [id, 'heading'];
    },
    onclosetag: (name) => void (HEADING.test(name) && (field = 'text')),
    ontext: (text) => void (section[field] += text),
  });
  parser.end(html);
  return { id: section.id, heading: squeeze(section.heading), text: squeeze(section.text) };
}
