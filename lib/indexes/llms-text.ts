import { incompleteNotice, type IndexContext } from './context.js';

const MAX_TITLE = 200;
const MAX_NOTE = 300;
const MAX_SUMMARY = 1000;
const BRACKETS: Record<string, string> = { '[': '&#91;', ']': '&#93;' };

/** Escapes markdown syntax in `text`, and cuts it to `limit` characters. */
function plain(text: string, limit: number): string {
  const characters = [...text];
  const short = characters.length > limit ? characters.slice(0, limit - 1).join('') + '…' : text;
  return short.replace(/[\\`*[\]<~]|&(?=#?\w+;)|(?<![\p{L}\d])_|_(?![\p{L}\d])|^[#>+-]|(?<= )#(?=#*$)/gu, '\\$&');
}

export function heading(depth: 1 | 2, title: string): string {
  return `${'#'.repeat(depth)} ${plain(title, MAX_TITLE)}\n`;
}

export function linkLine(title: string, url: string, note?: string): string {
  const target = url.replaceAll('(', '%28').replaceAll(')', '%29');
  // llmstxt.org's parser ends a title at its first `]`, escaped or not.
  const words = plain(title, MAX_TITLE).replace(/\\(.)/g, (escape, mark: string) => BRACKETS[mark] ?? escape);
  return `- [${words}](${target})${note ? `: ${plain(note, MAX_NOTE)}` : ''}\n`;
}

/** The H1, and the summary if the site has one. */
export function opening(context: IndexContext, locale: string, section?: string): string {
  const { name, description } = context.about[locale]!;
  const notice = incompleteNotice(context);
  const summary = description ? `\n> ${plain(description, MAX_SUMMARY)}\n` : '';
  return heading(1, section ? `${name}: ${section}` : name) + summary + (notice ? `\n${notice}\n` : '');
}
