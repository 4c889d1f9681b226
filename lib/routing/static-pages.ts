import type { HeadMetadata } from './own-page.js';

// Where there is no response hook, `postbuild` writes the formats of public pages that cannot change as static files,
// and the middleware rewrites to those. The middleware is bundled before it is known which pages these are, so
// `postbuild` writes their list into the bundle, in place of an empty one.

/** The folder in Next's `distDir`. Its URL is under `/_next/`. */
export const STATIC_DIR = 'static/negotiate';

/** What the middleware needs to send a page's formats. A source's language and translations are in the manifest. */
export interface StaticPage extends HeadMetadata {
  /** The name of its files, less their suffixes. It is a hash of all their bytes. */
  id: string;
  tokens?: number;
  /** The value of `X-Robots-Tag`. */
  robots?: string;
}

/** The list has a line for each page, so that finding one parses no other. */
export function listOf(pages: Record<string, StaticPage>): string {
  return Object.entries(pages).reduce(
    (list, [key, page]) => `${list}\n${JSON.stringify(key)}${JSON.stringify(page)}`,
    '',
  );
}

export function findInList(list: string, key: string): StaticPage | undefined {
  const line = list.split(`\n${JSON.stringify(key)}`)[1]?.split('\n', 1)[0];
  return line ? (JSON.parse(line) as StaticPage) : undefined;
}
