import { existsSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import type { Blobs } from '../output/blobs.js';

/**
 * Stores the style sheets that Next has built, and returns their hashes by their paths below `static`. A standalone
 * server or a serverless function has no such folder, and a CDN that serves it is another origin.
 */
export function storeStyleSheets(dist: string, blobs: Blobs): Record<string, string> {
  const folder = path.join(dist, 'static');
  const names = existsSync(folder) ? readdirSync(folder, { recursive: true, encoding: 'utf8' }) : [];
  const sheets = names.filter((name) => name.endsWith('.css'));
  const hashOf = (name: string): string => blobs.putFile(readFileSync(path.join(folder, name)), false);
  return Object.fromEntries(sheets.map((name) => [name.replaceAll(path.sep, '/'), hashOf(name)]));
}
