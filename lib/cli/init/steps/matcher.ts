import path from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { lostEntries } from '../../../build/middleware/check.js';
import { readMiddlewareFile } from '../../../build/middleware/file.js';
import {
  entryLines,
  firstMissed,
  isOurEntry,
  needsOf,
  withNeeds,
  type Need,
} from '../../../build/middleware/matcher.js';
import { readRoutes } from '../../../build/site/app-files.js';
import { configFiles, loadConfig } from '../../../config/load.js';
import { resolveConfig, type ResolvedConfig } from '../../../config/resolve.js';
import { discover } from '../../../content/source/discover.js';
import { propertyOf, stringOf } from '../../../input/syntax.js';
import type { MatcherEntry } from '../../../store/types.js';
import type { App } from '../app.js';
import { findContent } from '../content.js';
import { Unsafe, type Editor } from '../editor.js';

const WHY = '// For next-negotiate: requests that may want another format, and have no body.';

/** The app's config, or the one that `init` is about to write. One that fails to load is for the build to report. */
async function configOf(app: App): Promise<ResolvedConfig> {
  const files = configFiles(app.root);
  const loaded = app.firstFile(files) && (await loadConfig(app.root).catch(() => undefined));
  if (loaded) return loaded;
  const { contentDir = false, mounts, localeRoutes, defaultLocale } = findContent(app);
  return resolveConfig({ contentDir, mounts, localeRoutes, defaultLocale }, { file: files[0]!, text: '' });
}

/** The sources of next.config's rules whose destination does not start as a path does. */
function proxiedSources({ nextConfig }: App): string[] {
  return (nextConfig?.nodes ?? []).flatMap((node) => {
    const destination = propertyOf(node, 'destination');
    if (!destination || ['has', 'permanent', 'statusCode'].some((key) => propertyOf(node, key))) return [];
    return (!/^['"`]\//.test(nextConfig!.source(destination)) && stringOf(propertyOf(node, 'source'))) || [];
  });
}

/** Estimates what the matcher must cover from file names alone. The build knows every page, and warns of a gap. */
export async function estimateNeeds(app: App): Promise<Need[]> {
  const config = { ...(await configOf(app)), sources: [] };
  const { sources, localeFolders } = await discover({ root: app.root, config, problems: [] });
  const isTranslation = (locale?: string): boolean => locale !== undefined && locale !== (config.defaultLocale ?? 'en');
  const routed = sources.filter(({ locale }) => config.localeRoutes === 'always' || isTranslation(locale));
  return needsOf({
    routes: readRoutes(app.root, app.extensions),
    proxied: proxiedSources(app),
    sources: sources.map((source) => source.path),
    routed: routed.map((source) => source.path),
    languages: [...localeFolders.values()],
    indexes: [],
    strict: config.rules.flatMap(({ prefix, strict }) => (strict ? prefix : [])),
    cors: config.cors,
  });
}

/** The code of a matcher with the app's own entries and then ours, for a property that is indented by `indent`. */
export function matcherCode(app: MatcherEntry[], needs: Need[], indent: string = '  '): string {
  const ours = withNeeds(app, needs).slice(app.length);
  const lines = [...app.flatMap(entryLines), WHY, ...ours.flatMap(entryLines)];
  return ['[', ...lines.map((line) => `${indent}  ${line}`), `${indent}]`].join('\n');
}

/** Brings a file that calls `createMiddleware` up to date after the site has changed. */
export function upgradeMatcher(script: Editor, needs: Need[]): void {
  const middleware = readMiddlewareFile(script.root, [path.join(script.root, script.file)]);
  // A wrapper around our middleware may guard any path, so we must not narrow its matcher.
  if (!middleware?.call || middleware.wrapped || !middleware.matcher?.entries.some(isOurEntry)) return;
  const { node, entries } = middleware.matcher;
  if (lostEntries(middleware).length === 0 && needs.every((need) => firstMissed(entries, need) === undefined)) return;
  if (middleware.own?.matcher === 'unknown') throw new Unsafe("your middleware's `matcher` is not written out");
  // The entries of the app's own matcher stay, and so do any that were added by hand.
  const own = Array.isArray(middleware.own?.matcher) ? middleware.own.matcher : [];
  const added = entries.filter((entry) => !isOurEntry(entry) && !own.some((each) => isDeepStrictEqual(each, entry)));
  const indent = /^[ \t]*/.exec(script.text.slice(script.text.lastIndexOf('\n', node.start!) + 1))![0];
  script.edits.overwrite(node.start!, node.end!, script.withLineEnds(matcherCode([...own, ...added], needs, indent)));
}
