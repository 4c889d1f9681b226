// CommonJS, because Next loads next.config.js and next.config.ts with `require`. The rest is imported when needed.
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import type { NextConfig } from 'next';
import { describeHost } from './host.cjs';
import type * as Load from './load.cjs';

type ConfigFunction = (phase: string, context: { defaultConfig: NextConfig }) => NextConfig | Promise<NextConfig>;

/** Next transpiles each file that next.config.ts requires, and would turn a plain `import()` into `require()`. */
// eslint-disable-next-line @typescript-eslint/no-require-imports
const loader = (): typeof Load => require('./load.cjs') as typeof Load;

type AfterCompile = NonNullable<NonNullable<NextConfig['compiler']>['runAfterProductionCompile']>;

/**
 * Adds a step that copies the store into `distDir`. It runs after Next has emptied that folder, and before it
 * prerenders, traces or calls an adapter.
 */
function thenShip(config: NextConfig, root: string): NextConfig['compiler'] {
  const runAfterProductionCompile: AfterCompile = async (metadata) => {
    await config.compiler?.runAfterProductionCompile?.(metadata);
    await (await loader().loadShip()).ship({ root, dist: path.resolve(root, metadata.distDir), config });
  };
  return { ...config.compiler, runAfterProductionCompile };
}

/**
 * Wraps the host's adapter in ours. If the host has none we add none, because having an adapter changes how Next
 * builds.
 */
function beforeAdapter(config: NextConfig, root: string): Pick<NextConfig, 'adapterPath'> {
  const theirs = config.adapterPath ?? process.env.NEXT_ADAPTER_PATH;
  const ours = path.join(__dirname, 'adapter.js');
  if (!theirs || theirs === ours) return {};
  const fromApp = createRequire(path.join(root, 'package.json'));
  // Before Next 16.2 the API was experimental, and had another shape.
  if (/^(15|16\.[01])\./.test((fromApp('next/package.json') as { version: string }).version)) return {};
  process.env.NEGOTIATE_NEXT_ADAPTER = fromApp.resolve(theirs);
  return { adapterPath: ours };
}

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
  const host = describeHost(process.env, config.output);
  const compiler = thenShip(config, root);
  let compiling: Promise<unknown> | undefined;

  return {
    ...config,
    // Our CLI requests every page, and Next would otherwise write each response into the build's cache.
    ...(process.env.NEGOTIATE_READ_ONLY && { experimental: { ...config.experimental, isrFlushToDisk: false } }),
    transpilePackages: [...(config.transpilePackages ?? []), 'next-negotiate'],
    ...(mode === 'build' && {
      compiler,
      env: { ...host.env, ...config.env },
      ...beforeAdapter(config, root),
    }),
    turbopack: { ...config.turbopack, resolveAlias: { ...config.turbopack?.resolveAlias, ...aliases(store) } },
    webpack(base, context) {
      const result = config.webpack?.(base, context) ?? base;
      Object.assign(result.resolve.alias, aliases(path.resolve(root, store)));
      return result;
    },
    // Next calls `headers()` once before it bundles, in `next build` and `next dev`, and never in `next start`. So the
    // content is compiled here, and the wrapper can still return a plain object.
    async headers(this: NextConfig | undefined) {
      const { basePath = '', trailingSlash = false } = config;
      // A config that is spread around this one may have replaced `compiler`.
      if (mode === 'build' && this && this.compiler?.runAfterProductionCompile !== compiler?.runAfterProductionCompile)
        Reflect.set(this, 'compiler', thenShip({ ...this }, root));
      const compile = async (): Promise<Awaited<ReturnType<NonNullable<NextConfig['headers']>>>> => {
        const { headersWith, routingOf } = await loader().loadRoutes();
        // A wrapper around this one may have added to the config, which Next calls this method on.
        const routing = await routingOf({ ...config, ...this });
        return headersWith({ root, mode, host, basePath, trailingSlash, routing }, (await config.headers?.()) ?? []);
      };
      return (compiling = compile());
    },
    async rewrites() {
      return (await loader().loadRoutes()).rewritesWith((await config.rewrites?.()) ?? [], root, compiling);
    },
  };
}

/** Adds content negotiation to a Next config: compiles the content, and sets `Vary` and the canonical `Link`. */
export function withNegotiation(config?: NextConfig): NextConfig;
export function withNegotiation(config: ConfigFunction): ConfigFunction;
export function withNegotiation(config: Promise<NextConfig>): Promise<NextConfig>;
/** This overload accepts a config that has no type annotation, or that another wrapper has typed its own way. */
export function withNegotiation<Config extends object>(config: Config): Config;
export function withNegotiation(
  config: NextConfig | ConfigFunction | Promise<NextConfig> = {},
): NextConfig | ConfigFunction | Promise<NextConfig> {
  const root = appRoot();
  if (typeof config === 'function') return async (phase, context) => wrap(await config(phase, context), root);
  return config instanceof Promise ? config.then((resolved) => wrap(resolved, root)) : wrap(config, root);
}
