import { Parser } from 'htmlparser2';
import { textOf, type Variants } from '../derive/variants.js';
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

function tidy(text: string): string {
  return text.replace(/\s+/g, ' ').trim();
}

/** Reads the JSON format, whose `html` says what the markdown does and is far quicker to parse. */
export async function sectionsOf(store: Store, variants: Variants): Promise<Section[]> {
  const { html } = JSON.parse(await textOf(store, await variants.body('json'))) as { html: string };
  const sections: Section[] = [{ heading: '', text: '' }];
  let field: 'heading' | 'text' = 'text';
  const parser = new Parser({
    onopentag(name, { id, alt }) {
      if (alt) sections.at(-1)![field] += ` ${alt} `;
      if (!HEADING.test(name)) return;
      sections.push({ id, heading: '', text: '' });
      field = 'heading';
    },
    onclosetag: (name) => void (HEADING.test(name) && (field = 'text')),
    ontext: (text) => void (sections.at(-1)![field] += text),
  });
  parser.end(html.replace(HEAD, ''));
  return sections.map(({ id, heading, text }) => ({ id, heading: tidy(heading), text: tidy(text) }));
}
