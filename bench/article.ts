import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { CHECKOUT } from '../e2e/support/site';

export const ARTICLE_PATH = '/articles/sample';
export const ARTICLE_TITLE = 'A sample article';

const SIZE = 12 * 1024;

/** About 12 KB of real prose, tables and code: whole sections of this project's docs. */
export function article(): string {
  const docs = path.join(CHECKOUT, 'docs/reference');
  const sections = readdirSync(docs)
    .filter((name) => name.endsWith('.md'))
    .sort()
    .flatMap((name) =>
      readFileSync(path.join(docs, name), 'utf8')
        .split(/^(?=## )/m)
        .slice(1),
    );
  return sections
    .map((section) => section.replace(/!?\[([^\]]*)\]\([^)]*\)/g, '$1'))
    .reduce(
      (text, section) => (text.length + section.length <= SIZE ? `${text}${section}\n` : text),
      `---\ntitle: ${ARTICLE_TITLE}\ndate: 2024-12-05\n---\n\n`,
    );
}
