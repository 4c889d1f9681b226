// CommonJS, because Next loads next.config.js and next.config.ts with `require`. The rest is imported when needed.
import { existsSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import type { NextConfig } from 'next';
import type * as Routes from './routes.js' with { 'resolution-mode': 'import' };

type ConfigFunction = (phase: string, context: { defaultConfig: NextConfig }) => NextConfig | Promise<NextConfig>;

/** Next transpiles each file that next.config.ts requires, and would turn a plain `import()` into `require()`. */
const loadRoutes = (): Promise<typeof Routes> =>
  // eslint-disable-next-line @typescript-eslint/no-require-imports
  (require('./load.cjs') as { load(): Promise<typeof Routes> }).load();

/** The folder of the next.config that is calling. It is not the working folder under `next build <folder>`. */
function appRoot(): string {
  const caller = /(?:\(|at (?:async )?)((?:file:|\/|[A-Za-z]:\\)[^\n]*?)[\\/]next\.config\.[\w.]+/.exec(
    new Error().stack ?? '',
  )?.[1];
  const folder = caller?.startsWith('file:') ? fileURLToPath(caller) : caller;
  return folder && existsSync(folder) ? folder : process.cwd();
}

function wrap(config: NextConfig, root: string): NextConfig {
  if (config.output === 'export') {
    throw new Error(
      "next-negotiate needs a server, and `output: 'export'` builds none. Remove it from next.config; " +
        'to serve files from nginx, run `next-negotiate export` after the build.',
    );
  }
  const mode = process.env.NODE_ENV === 'development' ? 'dev' : 'build';
  const store = `./.negotiate/${mode}`;
  const aliases = (base: string): Record<string, string> => ({
    'next-negotiate/generated/manifest': `${base}/manifest.js`,
    'next-negotiate/generated/modules': `${base}/modules.js`,
  });
  // Only the hook sends encoded bodies, and a serverless function has no hook.
  const files = [`${store}/data/**/*`, ...(config.output === 'standalone' ? [`${store}/encoded/**/*`] : [])];
  // Vercel allows a function 250 MB.
  const archived = Boolean(process.env.VERCEL) && mode === 'build' && config.output !== 'standalone';
  const traced = archived ? [`${store}/data/index-*.json`, `${store}/data.archive`] : files;
  const includes = config.outputFileTracingIncludes;
  let compiling: ReturnType<typeof Routes.headersWith> | undefined;

  return {
    ...config,
    // Our commands ask for every page, and Next would write a copy of each into the build.
    ...(process.env.NEGOTIATE_READ_ONLY && { experimental: { ...config.experimental, isrFlushToDisk: false } }),
    transpilePackages: [...(config.transpilePackages ?? []), 'next-negotiate'],
    outputFileTracingIncludes: { ...includes, '/**': [...(includes?.['/**'] ?? []), ...traced] },
    turbopack: { ...config.turbopack, resolveAlias: { ...config.turbopack?.resolveAlias, ...aliases(store) } },
    webpack(base, context) {
      const result = config.webpack?.(base, context) ?? base;
      Object.assign(result.resolve.alias, aliases(path.resolve(root, store)));
      return result;
    },
    // Next asks for these once, before it bundles, in `next build` and `next dev`, and never in `next start`.
    // That makes this the place to compile the content, and lets the wrapper return a plain object.
    async headers(this: NextConfig | undefined) {
      const options = {
        root,
        mode,
        archived,
        basePath: config.basePath ?? '',
        trailingSlash: config.trailingSlash ?? false,
      } as const;
      return (compiling = loadRoutes().then(async ({ headersWith, routingOf }) => {
        // A wrapper around this one may have added to the config, which Next calls this method on.
        const routing = await routingOf({ ...config, ...this });
        return headersWith({ ...options, routing }, (await config.headers?.()) ?? []);
      }));
    },
    async rewrites() {
      return (await loadRoutes()).rewritesWith((await config.rewrites?.()) ?? [], root, compiling);
    },
  };
}

/** Adds content negotiation to a Next config: compiles the content, and sets `Vary` and the canonical `Link`. */
export function withNegotiation(config?: NextConfig): NextConfig;
export function withNegotiation(config: ConfigFunction): ConfigFunction;
export function withNegotiation(config: Promise<NextConfig>): Promise<NextConfig>;
/** A config that is not annotated, or that another wrapper has typed its own way. */
export function withNegotiation<Config extends object>(config: Config): Config;
export function withNegotiation(
  config: NextConfig | ConfigFunction | Promise<NextConfig> = {},
): NextConfig | ConfigFunction | Promise<NextConfig> {
  const root = appRoot();
  if (typeof config === 'function') return async (phase, context) => wrap(await config(phase, context), root);
  return config instanceof Promise ? config.then((resolved) => wrap(resolved, root)) : wrap(config, root);
}
