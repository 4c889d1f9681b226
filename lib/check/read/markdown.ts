import type { Root as HtmlTree } from 'hast';
import { raw } from 'hast-util-raw';
import { toHast } from 'mdast-util-to-hast';
import { remark } from 'remark';
import remarkGfm from 'remark-gfm';
import remarkMath from 'remark-math';
import { parse as parseYaml } from 'yaml';
import { isRecord, type Fields } from './json.js';

const FRONT_MATTER = /^\uFEFF?---[ \t]*\r?\n([\s\S]*?)^---[ \t]*(?:\r?\n|$)/m;

const withMaths = remark().use(remarkGfm).use(remarkMath).freeze();
const withoutMaths = remark().use(remarkGfm).freeze();

/** `fields` is missing if there is no front matter, or it is no YAML mapping. */
export function splitFrontMatter(markdown: string): { fields?: Fields; body: string } {
  const match = FRONT_MATTER.exec(markdown);
  if (match?.index !== 0) return { body: markdown };
  const body = markdown.slice(match[0].length);
  try {
    const fields: unknown = parseYaml(match[1]!, { logLevel: 'error' });
    return isRecord(fields) ? { fields, body } : { body: markdown };
  } catch {
    return { body };
  }
}

/** Renders markdown with stock parsers alone, so that a fault in our writer cannot cancel itself out. */
export function parseMarkdown(body: string, hasMaths: boolean = true): HtmlTree {
  const rendered = toHast((hasMaths ? withMaths : withoutMaths).parse(body), { allowDangerousHtml: true });
  return (body.includes('<') ? raw(rendered) : rendered) as HtmlTree;
}
