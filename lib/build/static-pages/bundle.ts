import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { SHIPPED_DIR } from '../../store/layout.js';
import { filesUnder } from '../../system/walk.js';

/** The start of the string that `App.staticPages` is, and that string as a bundle has it. */
const MARK = 'next-negotiate.static-pages:';
const LITERAL = /next-negotiate\.static-pages:[^'"`]*/g;

/** Escapes text for a string literal, whichever quotes the minifier has chosen. */
function escaped(text: string): string {
  return text.replace(/[^\w ,./:{}-]/g, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

/** The files of Next's output that hold the middleware's list of static pages. */
export function bundlesIn(dist: string): string[] {
  const server = path.join(dist, 'server');
  const skip = (name: string, file: string): boolean =>
    name.endsWith('.segments') || file === path.join(dist, SHIPPED_DIR);
  return filesUnder(server, { skip })
    .map((names) => path.join(server, ...names))
    .filter((file) => file.endsWith('.js') && readFileSync(file).includes(MARK));
}

export function writeList(bundle: string, list: string): void {
  writeFileSync(
    bundle,
    readFileSync(bundle, 'utf8').replace(LITERAL, () => MARK + escaped(list)),
  );
}
