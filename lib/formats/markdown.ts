import { stringify } from 'yaml';
import { lastChange } from '../document/meta.js';
import type { Steps } from '../document/pace.js';
import type { Document } from '../document/types.js';
import { variantUrl, factsOf } from './facts.js';
import { pageTree } from './page.js';
import { OUTLINE_KEY, sectionLinks } from './section.js';
import { writeMarkdown } from './write.js';

const written = new WeakMap<Document, string>();

/** The markdown below the front matter. The JSON holds it too, so it is written once. */
export function* markdownText(document: Document): Steps<string> {
  if (!written.has(document)) written.set(document, yield* writeMarkdown(pageTree(document)));
  return written.get(document)!;
}

export function* renderMarkdown(document: Document): Steps<string> {
  const { meta, body } = document;
  const text = yield* markdownText(document);
  const all = factsOf(document);
  // Vercel's agent-readability checker looks for the date under this key.
  if (lastChange(meta)) all.last_updated = lastChange(meta);
  all[OUTLINE_KEY] ??= sectionLinks(text, body.headings, variantUrl(document, meta.locale, 'markdown'));
  const facts = Object.entries(all).filter(([, value]) => !Array.isArray(value) || value.length > 0);
  // Under YAML 1.1 more words need quotes (`no`, `2024-12-05`), and with them parsers of both versions read text.
  const frontMatter = stringify(Object.fromEntries(facts), {
    version: '1.1',
    compat: 'core',
    lineWidth: 0,
    blockQuote: false,
    doubleQuotedAsJSON: true,
    aliasDuplicateObjects: false,
  });
  return `---\n${frontMatter}---\n\n${text}`;
}
