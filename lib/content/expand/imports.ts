import { dirname, resolve } from 'node:path';
import { refusal } from '../../input/problems.js';
import type { Import } from '../code/declarations.js';
import { Asset } from '../code/values.js';
import { parseBody, type ParsedBody } from '../parse.js';
import type { SourceText } from '../types.js';
import { warn, type PageState } from './state.js';

export const MAX_IMPORT_DEPTH = 20;
const SOURCE = /\.mdx?$/i;
const IMAGE = /\.(avif|bmp|gif|ico|jpe?g|png|svg|webp)$/i;
const OTHER_ASSET = /\.(csv|m4a|mov|mp3|mp4|ogg|pdf|txt|wav|webm|zip)$/i;
/** Syntax that only a bundler understands: a query as in `./a.js?raw`, or a loader as in `!!raw-loader!./a.js`. */
const BUNDLER_SYNTAX = /[?!]/;

/** The absolute file or the package that a specifier names. */
export function locate(specifier: string, source: SourceText, { lookup }: PageState): string | undefined {
  const isFile = [SOURCE, IMAGE, OTHER_ASSET].some((pattern) => pattern.test(specifier));
  if (BUNDLER_SYNTAX.test(specifier)) return undefined;
  if (isFile && source.onDisk && specifier.startsWith('.')) return resolve(dirname(source.file), specifier);
  return lookup.resolveImport(specifier, source.file);
}

export function importedAsset(specifier: string, source: SourceText, page: PageState): Asset | undefined {
  const file = IMAGE.test(specifier) || OTHER_ASSET.test(specifier) ? locate(specifier, source, page) : undefined;
  const url = file && page.lookup.asset(file);
  if (!url) return undefined;
  page.published.add(url);
  return new Asset(url);
}

/** The text of a file that is imported as one: `./a.js?raw`, `!!raw-loader!./a.js`. */
export function importedText(specifier: string, source: SourceText, page: PageState): string | undefined {
  const [, loaded, queried] = /^(?:!*raw-loader!(.+)|(.+)\?raw)$/.exec(specifier) ?? [];
  const path = (loaded ?? queried)?.replace(/^@site\//, '@/');
  const included = path && source.onDisk ? page.lookup.include(path, source.file, page.meta.path) : undefined;
  return included && 'text' in included ? included.text : undefined;
}

export function importedSource(specifier: string, source: SourceText, page: PageState): ParsedBody | undefined {
  return page.partials.get(locate(specifier, source, page) ?? '');
}

/** Where an import leads, if it is one for the bundler. */
export function importedModule(specifier: string, source: SourceText, page: PageState): string | undefined {
  if (BUNDLER_SYNTAX.test(specifier) || OTHER_ASSET.test(specifier)) return undefined;
  const target = page.lookup.resolveImport(specifier, source.file);
  return target === undefined || SOURCE.test(target) ? undefined : target;
}

function loadSource(from: Import, source: SourceText, page: PageState, trail: string[]): boolean {
  const file = locate(from.specifier, source, page);
  if (file === undefined || !SOURCE.test(file)) return false;
  const place = { file: source.file, line: from.line };
  if (trail.includes(file)) {
    const cycle = [...trail.slice(trail.indexOf(file)), file].map((each) => each.split(/[\\/]/).at(-1)).join(' -> ');
    throw refusal(
      place,
      `Import cycle: ${cycle}.`,
      'Remove one of these imports, or move the shared text to a file of its own.',
    );
  }
  if (trail.length > MAX_IMPORT_DEPTH) {
    throw refusal(
      place,
      `Imports are nested more than ${MAX_IMPORT_DEPTH} files deep.`,
      'Import the text more directly.',
    );
  }
  if (page.partials.has(file)) return true;
  const text = page.lookup.readSource(file);
  if (!text) return false;
  page.allow(text);
  const parsed = parseBody(text, page.remarkPlugins);
  loadImports(parsed, page, [...trail, file]);
  page.partials.set(file, parsed);
  return true;
}

/** Reads every source that a file imports, refuses cycles, and reports the imports that lead nowhere. */
export function loadImports({ source, code }: ParsedBody, page: PageState, trail: string[]): void {
  const unresolved = ({ specifier, line }: Omit<Import, 'imported'>): void => {
    const fix = 'Correct the path or install the package. Until then, its names count as unknown components.';
    warn(page, { file: source.file, line }, `The import "${specifier}" does not resolve.`, fix);
  };
  for (const from of code.imports.values()) {
    if (loadSource(from, source, page, trail) || importedAsset(from.specifier, source, page)) continue;
    if ((importedText(from.specifier, source, page) ?? importedModule(from.specifier, source, page)) === undefined)
      unresolved(from);
  }
  for (const effect of code.effects) {
    const target = importedModule(effect.specifier, source, page);
    if (target === undefined) unresolved(effect);
    else page.module.addEffect(target);
  }
  if (code.layoutLine !== undefined) {
    const place = { file: source.file, line: code.layoutLine };
    warn(page, place, 'The default export, a layout, is not used by <Content>.', "Put the layout in the app's page.");
  }
}
