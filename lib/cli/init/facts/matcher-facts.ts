import type { MatcherFacts } from '../../../build/middleware/matcher.js';
import { readRoutes } from '../../../build/site/app-files.js';
import { configFiles, loadConfig } from '../../../config/load.js';
import { resolveConfig, type ResolvedConfig } from '../../../config/resolve.js';
import { discover } from '../../../content/source/discover.js';
import { propertyOf, stringOf } from '../../../input/syntax.js';
import { isFile } from '../../../system/files.js';
import type { App } from '../app.js';
import { findContent } from '../content.js';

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
    const [source, destination, ...others] = ['source', 'destination', 'has', 'permanent', 'statusCode'].map((key) =>
      propertyOf(node, key),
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
  const { sources, localeFolders } = await discover({
    root: app.root,
    config: { ...config, sources: [] },
    problems: [],
  });
  const isTranslation = (locale?: string): boolean => locale !== undefined && locale !== (config.defaultLocale ?? 'en');
  const routed = sources.filter(({ locale }) => config.localeRoutes === 'always' || isTranslation(locale));
  return {
    routes: readRoutes(app.root, app.extensions),
    proxied: proxiedSources(app),
    sources: sources.map((source) => source.path),
    routed: routed.map((source) => source.path),
    languages: [...localeFolders.values()],
    indexes: [],
    strict: config.rules.flatMap(({ prefix, strict }) => (strict ? prefix : [])),
    cors: config.cors,
  };
}
