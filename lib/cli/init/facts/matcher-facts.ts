import path from 'node:path';
import type { MatcherFacts } from '../../../build/middleware/matcher.js';
import { readRoutes } from '../../../build/site/app-files.js';
import { configFiles, loadConfig } from '../../../config/load.js';
import { resolveConfig, type ResolvedConfig } from '../../../config/resolve.js';
import { isFile, relativePath } from '../../../system/files.js';
import { stringOf, valuesOf } from '../../../input/syntax.js';
import type { App } from '../app.js';
import { filesIn, findContent } from '../content.js';
import { withoutIndex } from '../routes.js';

/**
 * The app's config, or the one that `init` is about to write. A config that fails to load is left for the build to
 * report.
 */
async function configOf(app: App): Promise<ResolvedConfig> {
  const files = configFiles(app.root);
  const loaded = files.some(isFile) ? await loadConfig(app.root).catch(() => undefined) : undefined;
  if (loaded) return loaded;
  const { contentDir, mounts, localeRoutes, defaultLocale } = findContent(app);
  return resolveConfig(
    { contentDir: contentDir ?? false, mounts, localeRoutes, defaultLocale },
    { file: files[0]!, text: '' },
  );
}

/** The sources of next.config's rules whose destination does not start as a path does. */
function proxiedSources({ settings: { script } }: App): string[] {
  return (script?.nodes ?? []).flatMap((node) => {
    const [source, destination, ...others] = ['source', 'destination', 'has', 'permanent', 'statusCode'].map(
      (key) => valuesOf(node.type === 'ObjectExpression' ? node.properties : [], key)[0],
    );
    const isElsewhere = destination && !others.some(Boolean) && !/^['"`]\//.test(script!.source(destination));
    return (isElsewhere && stringOf(source)) || [];
  });
}

/**
 * Estimates what the matcher must cover from file names alone. The build knows every page, and warns if one is missed.
 */
export async function matcherFacts(app: App): Promise<MatcherFacts> {
  const config = await configOf(app);
  const isAlways = config.localeRoutes === 'always';
  const defaultLocale = config.defaultLocale ?? 'en';
  const sources = config.mounts.flatMap(({ prefix, dir }) => {
    const { files, languages } = filesIn(app, relativePath(app.root, dir), defaultLocale);
    return files.map((names) => {
      const folder = names.length > 1 && languages.has(names[0]!) ? names[0]! : undefined;
      const below = withoutIndex(names.slice(folder ? 1 : 0)).filter((name) => name !== 'page');
      const isTranslation = folder !== undefined && languages.get(folder) !== defaultLocale;
      return { path: path.posix.join(prefix, ...below), folder, isTranslation };
    });
  });
  const routed = sources.filter(({ isTranslation }) => isAlways || isTranslation);
  return {
    routes: readRoutes(app.root, app.extensions),
    proxied: proxiedSources(app),
    sources: sources.map((source) => source.path),
    routed: routed.map((source) => source.path),
    languages: [...new Set(sources.flatMap(({ folder }) => folder ?? []))],
    indexes: [],
    strict: config.rules.flatMap(({ prefix, strict }) => (strict ? prefix : [])),
    cors: config.cors,
  };
}
