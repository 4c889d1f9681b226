import type { Coding } from '../http/encoding.js';

/** Dev has a store of its own, so that drafts never reach a production one. */
export type Mode = 'build' | 'dev';

// All paths here are relative, with forward slashes: the folders to the app, and the files to the store.

/** Where the content is compiled to. It is outside Next's `distDir`, which Next empties after the compile. */
export function storeDir(mode: Mode): string {
  return `.negotiate/${mode}`;
}

/**
 * The folder in Next's `distDir` that has a copy of all that a production server reads. Netlify's plugin takes only a
 * few of Next's own folders whole, and OpenNext treats each file in the best known, `server/chunks`, as code.
 */
export const SHIPPED_DIR = 'server/edge/negotiate';

/** Where a server reads the store. */
export function servedDir(mode: Mode, distDir: string = '.next'): string {
  return mode === 'dev' ? storeDir(mode) : `${distDir}/${SHIPPED_DIR}`;
}

/** A module whose default export is the `Manifest`. */
export const MANIFEST_FILE = 'manifest.js';

/** `export default { [key]: () => import('./modules/<key>.js') }`, for the pages that have code. */
export const MODULES_FILE = 'modules.js';

/** Holds the version of the last good index, for readers that are not bundled with a manifest. */
export const CURRENT_FILE = 'current';

/** The precompressed HTML that `next-negotiate postbuild` writes for one `next build`. */
export const PACK_FILE = 'html.pack';

/** The data in one file, for a serverless function. */
export const ARCHIVE_FILE = 'data.archive';

/** The data as `InlinedFiles`. A host with no disk bundles the files of `distDir` that are named as manifests. */
export const INLINED_FILE = 'store-manifest.json';

/** A string that occurs in every bundle that can open the store. The build searches for it to find those routes. */
export const READER_MARK = 'next-negotiate.store';

/** The `PrerenderRecord` that `next-negotiate postbuild` writes for one `next build`. */
export const PRERENDER_RECORD_FILE = 'data/prerender-record.json';

const EXTENSIONS: Record<Coding, string> = { identity: 'body', br: 'br', zstd: 'zst', gzip: 'gz', deflate: 'zz' };

export function indexFile(version: string): string {
  return `data/index-${version}.json`;
}

export function bodyFile(hash: string, coding: Coding): string {
  return `${coding === 'identity' ? 'data' : 'encoded'}/${hash.slice(0, 2)}/${hash}.${EXTENSIONS[coding]}`;
}
