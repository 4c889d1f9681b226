import { AsyncLocalStorage } from 'node:async_hooks';
import type { NextConfig } from 'next';
import { compile } from '../../build/compile.js';
import { watch } from '../../build/dev/watch.js';
import { writeArchive } from '../../build/output/archive.js';
import { StoreFolder } from '../../build/output/folder.js';
import { HANDLER_PREFIX, isUnder } from '../../http/site.js';
import { ContentError } from '../../input/problems.js';
import { probeNext } from '../../next-internals/probes.js';
import { ARCHIVE_FILE, type Mode } from '../../store/layout.js';
import type { AppHeaderRule, AppRouting, Manifest } from '../../store/types.js';
import { PATH_HEADER } from '../../routing/plan.js';
import { bodyRewrites } from './body-rewrites.js';
import { mayHaveHook } from './has-hook.js';
import { appPageRules, headerRules, type HeaderRule } from './header-rules.js';
import { hostWarning } from './host-warnings.js';
import type { Host } from './host.cjs';
import { isMarkdownRewrite, skippedForVariants } from './markdown-rewrites.js';
import { clientHintRules, privateRules } from './path-rules.js';

type Phases = Required<Exclude<Rewrites, unknown[]>>;
type Rewrites = Awaited<ReturnType<NonNullable<NextConfig['rewrites']>>>;

interface AppOptions {
  root: string;
  mode: Mode;
  host: Host;
  basePath: string;
  trailingSlash: boolean;
  routing: Partial<AppRouting>;
}

const MISSING = `${HANDLER_PREFIX}/missing`;

/** Next may call `headers()` more than once in a process. Each app is compiled, and watched, only once. */
const prepared = new Map<string, Promise<Manifest>>();

/** The latest manifest of each app, by its folder. */
const manifests = new Map<string, Manifest>();

/**
 * Set while the compile reads the app's rewrites. Our `rewrites()` must not wait for the compile then, or it would
 * deadlock.
 */
const readingRouting = new AsyncLocalStorage<true>();

async function start(options: AppOptions, appHeaders: AppHeaderRule[]): Promise<Manifest> {
  const failedProbes = probeNext(console.warn);
  const routing = { ...options.routing, ...(failedProbes.length > 0 && { failedProbes }) };
  const logged = { ...options, routing, appHeaders, log: (line: string): void => console.log(line) };
  if (options.mode === 'dev') return (await watch(logged)).manifest;
  try {
    const manifest = await compile({ ...logged, hasHook: mayHaveHook(options.root, options.host) });
    const folder = new StoreFolder(options.root, options.mode);
    if (options.host.isArchived) await writeArchive(folder);
    else folder.remove(ARCHIVE_FILE);
    const warning = hostWarning(options.root, manifest.site.origin, options.host);
    if (warning) console.warn(`next-negotiate: ${warning}`);
    return manifest;
  } catch (error) {
    if (!(error instanceof ContentError)) throw error;
    // Next prints an error's stack and fields. The report is all that the author needs.
    const report = new Error(`next-negotiate cannot build this site:\n\n${error.message}\n`);
    report.stack = report.message;
    throw report;
  }
}

/**
 * Compiles the content and returns all header rules. Next lets the later rule win, so the app's override ours, except
 * on a private path.
 */
export async function headersWith(options: AppOptions, own: HeaderRule[]): Promise<HeaderRule[]> {
  const key = JSON.stringify({ ...options, routing: undefined });
  if (!prepared.has(key)) prepared.set(key, start(options, own));
  const manifest = await prepared.get(key)!;
  manifests.set(options.root, manifest);
  const { site, routes } = manifest;
  return [...clientHintRules(site), ...appPageRules(site, routes), ...headerRules(site), ...own, ...privateRules(site)];
}

function inPhases(rewrites: Rewrites, change: (rules: Phases['fallback']) => Phases['fallback']): Phases {
  const phases = Array.isArray(rewrites) ? { afterFiles: rewrites } : rewrites;
  const { beforeFiles = [], afterFiles = [], fallback = [] } = phases;
  return { beforeFiles: change(beforeFiles), afterFiles: change(afterFiles), fallback: change(fallback) };
}

export async function routingOf(config: NextConfig): Promise<Partial<AppRouting>> {
  const { distDir, pageExtensions, i18n } = config;
  const rewrites = inPhases((await readingRouting.run(true, () => config.rewrites?.())) ?? [], (rules) =>
    rules.filter((rule) => !isUnder(rule.destination, HANDLER_PREFIX) && !isMarkdownRewrite(rule)),
  );
  return {
    ...(distDir && { distDir }),
    ...(pageExtensions && { pageExtensions }),
    locales: i18n ? [...new Set([i18n.defaultLocale, ...i18n.locales])] : [],
    redirects: (await config.redirects?.()) ?? [],
    rewrites,
  };
}

/**
 * Adds our rewrites to the app's. `compiling` is the pending `headers()` call, which Next makes just before
 * `rewrites()`.
 */
export async function rewritesWith(own: Rewrites, root: string, compiling?: Promise<unknown>): Promise<Rewrites> {
  const manifest = readingRouting.getStore() ? undefined : await compiling?.then(() => manifests.get(root));
  const forBodies = (manifest ? bodyRewrites(manifest.site, manifest.routes) : []) as Phases['afterFiles'];
  const phases = inPhases(own, (rules) => rules.map(skippedForVariants));
  // Without the response hook, this fallback sends a URL that matches no route to the handler, for a negotiated 404.
  const miss = {
    source: '/:path*',
    has: [{ type: 'header' as const, key: PATH_HEADER, value: '(?:markdown|problem) .*' }],
    destination: MISSING,
  };
  const afterFiles = [...phases.afterFiles, ...forBodies];
  return { ...phases, afterFiles, fallback: [...phases.fallback, miss] };
}
