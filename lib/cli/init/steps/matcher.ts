import path from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { lostEntries } from '../../../build/middleware/check.js';
import { readMiddlewareFile, type MiddlewareFile } from '../../../build/middleware/file.js';
import { entryLines, firstMissed, isOurEntry, withNeeds, type Need } from '../../../build/middleware/matcher.js';
import type { MatcherEntry } from '../../../store/types.js';
import type { App } from '../app.js';
import type { Script } from '../script.js';
import { Unsafe, type Step } from '../step.js';

const WHY = '// For next-negotiate: requests that may want another format, and have no body.';

/** The code of a matcher with the app's own entries and then ours, for a property that is indented by `indent`. */
export function matcherCode(app: MatcherEntry[], needs: Need[], indent: string = '  '): string {
  const ours = withNeeds(app, needs).slice(app.length);
  const lines = [...app.flatMap(entryLines), WHY, ...ours.flatMap(entryLines)];
  return ['[', ...lines.map((line) => `${indent}  ${line}`), `${indent}]`].join('\n');
}

/** The entries that are there for the app's middleware: those of its own matcher, and any that were added by hand. */
function appEntries(middleware: MiddlewareFile): MatcherEntry[] {
  const own = Array.isArray(middleware.own?.matcher) ? middleware.own.matcher : [];
  const added = middleware.matcher!.entries.filter(
    (entry) => !isOurEntry(entry) && !own.some((each) => isDeepStrictEqual(each, entry)),
  );
  return [...own, ...added];
}

function rewriteMatcher(script: Script, middleware: MiddlewareFile, needs: Need[]): void {
  const { matcher, own } = middleware;
  if (!matcher) return;
  const isStale =
    matcher.entries.some(isOurEntry) &&
    (lostEntries(middleware).length > 0 || needs.some((need) => firstMissed(matcher.entries, need) !== undefined));
  if (!isStale) return;
  if (own?.matcher === 'unknown') throw new Unsafe("your middleware's `matcher` is not written out");
  const indent = /^[ \t]*/.exec(script.text.slice(script.text.lastIndexOf('\n', matcher.node.start!) + 1))![0];
  const code = script.withLineEnds(matcherCode(appEntries(middleware), needs, indent));
  script.edits.overwrite(matcher.node.start!, matcher.node.end!, code);
}

/** Brings a file that calls `createMiddleware` up to date after the site has changed. */
export function upgradeMiddleware(app: App, script: Script, needs: Need[]): Step {
  const middleware = readMiddlewareFile(app.root, [path.join(app.root, script.file)]);
  // A wrapper around our middleware may guard any path, so we must not narrow its matcher.
  if (!middleware?.call || middleware.wrapped) return {};
  rewriteMatcher(script, middleware, needs);
  return script.edits.hasChanged() ? { changes: [script.change()] } : {};
}
