import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { parseJson } from '../document/json.js';
import { UserError } from '../system/errors.js';
import type { Statement } from './compare/difference.js';
import { isRecord, type Fields } from './read/json.js';

export type IsAccepted = (page: string, kind: string, finding: Statement) => boolean;

/** The findings that a team knows of, for one run of one command. */
export interface Accepted {
  has: IsAccepted;
  /** Ends a run over these pages, updates the file if that was asked for, and returns a line for the report. */
  close(pages: string[]): string;
}

/** Only the part that differs, so that an edit to the text around it does not make a finding new. */
function markedIn(passage: string | undefined): string | undefined {
  return /⟦(.*)⟧/s.exec(passage ?? '')?.[1] ?? passage;
}

function keyOf({ command, page, kind, message, html, other }: Fields): string {
  return JSON.stringify({ command, page, kind, message, html, other });
}

/** `undefined` if no file is named. One file may serve both commands and any number of pages. */
export function openAccepted(command: string, cwd: string, name?: string, isUpdating?: boolean): Accepted | undefined {
  if (name === undefined && isUpdating) throw new UserError('--update-accepted needs --accepted <file>.');
  if (name === undefined) return undefined;
  const file = path.resolve(cwd, name);
  if (!isUpdating && !existsSync(file))
    throw new UserError(`${name} does not exist. Add --update-accepted to write it.`);
  const entries = existsSync(file) ? parseJson(readFileSync(file, 'utf8')) : [];
  if (!Array.isArray(entries) || !entries.every(isRecord))
    throw new UserError(`${name} is not a JSON list of findings. Mend it, or delete it and add --update-accepted.`);
  // Each entry accepts one finding, so the same slip in a second place is new.
  const unmatched: (string | undefined)[] = entries.map(keyOf);
  const found: Fields[] = [];
  return {
    has(page, kind, { message, html, other }) {
      const entry = { command, page, kind, message, html: markedIn(html), other: markedIn(other) };
      const at = unmatched.indexOf(keyOf(entry));
      if (at >= 0) unmatched[at] = undefined;
      else if (!isUpdating) return false;
      found.push(entry);
      return true;
    },
    close(pages) {
      const checked = new Set<unknown>(pages);
      const left = entries.filter((_, at) => unmatched[at]);
      const kept = left.filter((each) => each.command !== command || !checked.has(each.page));
      const all = [...kept, ...found].sort((a, b) => (keyOf(a) < keyOf(b) ? -1 : 1));
      if (isUpdating) writeFileSync(file, `${JSON.stringify(all, null, 2)}\n`);
      return `${name}: ${found.length} accepted, ${left.length - kept.length} no longer found${isUpdating ? ' and removed' : ''}.`;
    },
  };
}
