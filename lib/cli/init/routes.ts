import path from 'node:path';
import { filesUnder } from '../../system/walk.js';
import type { App } from './app.js';

/** A page of the app's own. */
export interface Route {
  /** As the folders have them, `[slug]` included. */
  segments: string[];
  file: string;
  /** The router's folder. */
  dir: string;
  /** Whether the page is itself a markdown file, as with @next/mdx. */
  markdown: boolean;
}

export const MARKDOWN = /\.mdx?$/i;

/** Each file's path under `dir`, in segments. */
export function visibleFiles(root: string, dir: string): string[][] {
  return filesUnder(path.join(root, dir), { skip: (name) => /^[_.]|^node_modules$/.test(name) });
}

function routesIn(app: App, dir: string | undefined, segmentsOf: (names: string[]) => string[] | undefined): Route[] {
  if (!dir) return [];
  // Nextra's plugin adds these to `pageExtensions`.
  const extensions = [...app.extensions, ...(app.packages.includes('nextra') ? ['md', 'mdx'] : [])];
  return visibleFiles(app.root, dir).flatMap((names) => {
    const file = names.at(-1)!;
    const extension = extensions.find((each) => file.endsWith(`.${each}`));
    const segments = extension && segmentsOf([...names.slice(0, -1), file.slice(0, -extension.length - 1)]);
    return segments ? [{ segments, file: [dir, ...names].join('/'), dir, markdown: MARKDOWN.test(file) }] : [];
  });
}

export function withoutIndex(segments: string[]): string[] {
  return segments.at(-1) === 'index' ? segments.slice(0, -1) : segments;
}

/** A group or a slot, which is no part of the URL. */
export function isPathless(folder: string): boolean {
  return /^\(.*\)$|^@/.test(folder);
}

export function routesOf(app: App): Route[] {
  const inApp = (names: string[]): string[] | undefined =>
    names.at(-1) === 'page' ? names.slice(0, -1).filter((name) => !isPathless(name)) : undefined;
  const inPages = (names: string[]): string[] | undefined => (names[0] === 'api' ? undefined : withoutIndex(names));
  return [...routesIn(app, app.appDir, inApp), ...routesIn(app, app.pagesDir, inPages)];
}

export function hasLocaleSegment({ segments }: Route): boolean {
  return /^\[(locale|lang|language|lng)\]$/i.test(segments[0] ?? '');
}

/** Whether a route with these segments takes the page at `page`. */
export function takes([segment, ...rest]: string[], page: string[]): boolean {
  if (segment === undefined) return page.length === 0;
  if (segment.startsWith('[[...')) return true;
  if (page.length === 0) return false;
  return segment.startsWith('[...') || ((segment.startsWith('[') || segment === page[0]) && takes(rest, page.slice(1)));
}
