import path from 'node:path';
import { canonicalTag } from '../document/language-tag.js';
import type { SchemaType } from '../document/types.js';
import type { PathRule } from '../http/site.js';
import { UNKNOWN_ORIGIN } from '../http/urls.js';
import { vercelDeployment } from '../next-internals/quirks.js';
import type { ConfigFile } from './locate.js';
import type { AppPagesConfig, NegotiateConfig } from './types.js';

export interface Mount {
  prefix: string;
  /** Absolute. */
  dir: string;
  /** The setting that names it. None for the default folder, which need not exist. */
  setting?: string[];
}

type Defaulted = 'sources' | 'localeRoutes' | 'components' | 'mdSyntax' | 'publishKeys' | 'labels' | 'cors';
type Replaced = 'mounts' | 'paths' | 'siteUrl' | 'contentDir' | 'strict' | 'cacheControl';
type Settings = Omit<NegotiateConfig, Replaced> & Required<Pick<NegotiateConfig, Defaulted>>;

/** The config with its defaults filled in, its tags and prefixes in one spelling, and its folders absolute. */
export interface ResolvedConfig extends Settings {
  source: ConfigFile;
  /** The app's files that the config imports. */
  imports: string[];
  /** `UNKNOWN_ORIGIN` if neither the config nor the host names one. */
  origin: string;
  /** The origin of this deployment, if it is a preview of the site at `origin`. */
  previewOrigin?: string;
  /** The path that `siteUrl` ended in, or nothing. It may only repeat Next's `basePath`. */
  sitePath: string;
  mounts: Mount[];
  appPages: AppPagesConfig;
  indexes: Required<NonNullable<NegotiateConfig['indexes']>>;
  /** Both shortest prefix first. */
  rules: PathRule[];
  schemaTypes: { prefix: string; schemaType: SchemaType }[];
}

/** With no `siteUrl`, `next dev` uses its own address. Next sets `PORT` once it listens. */
export function devOrigin(origin: string = UNKNOWN_ORIGIN): string {
  return origin === UNKNOWN_ORIGIN ? `http://localhost:${process.env.PORT || 3000}` : origin;
}

/** Page paths are decoded, so a prefix copied from the address bar must be too, or a private one would miss. */
function cleanPrefix(prefix: string): string {
  const decoded = prefix.replace(/(%[\da-f]{2})+/gi, (run) => Buffer.from(run.replaceAll('%', ''), 'hex').toString());
  return decoded.normalize('NFC').replace(/(.)\/$/, '$1');
}

function byTag<Value>(record: Record<string, Value>): Record<string, Value> {
  return Object.fromEntries(Object.entries(record).map(([tag, value]) => [canonicalTag(tag)!, value]));
}

function resolveMounts({ contentDir, mounts = {} }: NegotiateConfig, root: string): Mount[] {
  const more = Object.entries(mounts).map(([prefix, dir]) => ({
    prefix: cleanPrefix(prefix),
    dir: path.resolve(root, dir),
    setting: ['mounts', prefix],
  }));
  if (contentDir === false) return more;
  const dir = path.resolve(root, contentDir ?? 'content');
  if (contentDir !== undefined) return [{ prefix: '/', dir, setting: ['contentDir'] }, ...more];
  return more.some((mount) => mount.dir === dir) ? more : [{ prefix: '/', dir }, ...more];
}

function resolvePaths(config: NegotiateConfig): Pick<ResolvedConfig, 'rules' | 'schemaTypes'> {
  const paths = Object.entries(config.paths ?? {})
    .map(([prefix, settings]) => ({ prefix: cleanPrefix(prefix), ...settings }))
    .sort((a, b) => a.prefix.length - b.prefix.length);
  const rules = [
    { prefix: '/', strict: config.strict, cacheControl: config.cacheControl },
    ...paths.map(({ schemaType, ...rule }) => rule),
  ];
  return {
    rules: rules.filter(({ prefix, ...settings }) => Object.values(settings).some((value) => value !== undefined)),
    schemaTypes: paths.flatMap(({ prefix, schemaType }) => (schemaType ? [{ prefix, schemaType }] : [])),
  };
}

export function resolveConfig(config: NegotiateConfig, source: ConfigFile, imports: string[] = []): ResolvedConfig {
  const { stage, host, productionHost } = vercelDeployment();
  const url = new URL(config.siteUrl ?? (productionHost ? `https://${productionHost}` : UNKNOWN_ORIGIN));
  const { llms = true, sitemap = true, robots = true, feed = true } = config.indexes ?? {};
  return {
    ...config,
    source,
    imports,
    origin: url.origin,
    // The deployment's own URL, and not its branch's, which moves on to a build with other files.
    previewOrigin: stage === 'preview' && host ? `https://${host}` : undefined,
    sitePath: url.pathname.replace(/\/+$/, ''),
    origins: config.origins?.map((origin) => origin.toLowerCase().replace(/(:80|:443)?\/?$/, '')),
    name: typeof config.name === 'object' ? byTag(config.name) : config.name,
    description: typeof config.description === 'object' ? byTag(config.description) : config.description,
    defaultLocale: config.defaultLocale && canonicalTag(config.defaultLocale),
    locales: config.locales?.map((tag) => canonicalTag(tag)!),
    mounts: resolveMounts(config, path.dirname(source.file)),
    sources: config.sources ?? [],
    appPages: typeof config.appPages === 'object' ? config.appPages : {},
    localeRoutes: config.localeRoutes ?? 'as-needed',
    ...resolvePaths(config),
    components: config.components ?? {},
    mdSyntax: config.mdSyntax ?? 'markdown',
    publishKeys: config.publishKeys ?? [],
    indexes: { llms, sitemap, robots, feed },
    labels: byTag(config.labels ?? {}),
    cors: config.cors ?? false,
  };
}
