import { readFileSync, statSync } from 'node:fs';
import { cleanText, decodeText } from '../../input/decode.js';
import { fail } from '../../input/problems.js';
import type { SourceText } from '../types.js';
import { splitFrontMatter } from './front-matter.js';

export const MAX_SOURCE_BYTES = 10_000_000;

export const MARKDOWN_FILE = /\.mdx?$/i;

/** Where a text comes from: a file, or an entry that carries its text. */
export interface Origin {
  /** An absolute path, or an entry's label. */
  file: string;
  syntax: SourceText['syntax'];
  /** For a file: the names that lead to it from the site's root, with no language and no extension. */
  names?: string[];
  /** The folders that it is in, from its own up to its language's or its mount's. */
  folders?: string[];
  entry?: { body: string; frontMatter?: Record<string, unknown> };
}

export interface ReadSource extends SourceText {
  /** The front matter as it was written, to find a key's line in. */
  head: string;
}

export function syntaxOf(file: string, mdSyntax: SourceText['syntax']): SourceText['syntax'] {
  return /\.mdx$/i.test(file) ? 'mdx' : mdSyntax;
}

export function readText({ file, entry }: Origin): string {
  if ((entry ? Buffer.byteLength(entry.body) : statSync(file).size) > MAX_SOURCE_BYTES) {
    fail(file, 1, 'The source is over 10 MB.', 'Split it into several pages, and move embedded images to files.');
  }
  return entry ? cleanText(entry.body) : decodeText(readFileSync(file), file);
}

export function toSource({ file, syntax, entry }: Origin, text: string): ReadSource {
  const { data, head, body } = splitFrontMatter(text, file);
  return { file, onDisk: !entry, syntax, body, head, frontMatter: { ...data, ...entry?.frontMatter } };
}
