import { basename, dirname, resolve } from 'node:path';
import type { Node, Props } from '../../document/nodes.js';
import { refusal } from '../../input/problems.js';
import type { Import } from '../code/declarations.js';
import { fileScope } from '../code/evaluate.js';
import { Asset, Markup, Unknown, isRecord } from '../code/values.js';
import { groupCodeTabs } from '../dialects/blocks.js';
import { METADATA_NAMES, parseBody, type ParsedBody } from '../parse.js';
import { MARKDOWN_FILE } from '../source/read.js';
import { MAX_IMPORT_DEPTH } from '../syntax/limits.js';
import type { SourceText } from '../types.js';
import { expandNode } from './expand.js';
import { renderJsx } from './jsx.js';
import type { FileState, LoadedFile, PageState } from './state.js';

const IMAGE = /\.(avif|bmp|gif|ico|jpe?g|png|svg|webp)$/i;
const OTHER_ASSET = /\.(csv|m4a|mov|mp3|mp4|ogg|pdf|txt|wav|webm|zip)$/i;
/** Syntax that only a bundler understands: a query as in `./a.js?raw`, or a loader as in `!!raw-loader!./a.js`. */
const BUNDLER_SYNTAX = /[?!]/;

/** The absolute file or the package that a specifier names. */
function locate(specifier: string, source: SourceText, { lookup }: PageState): string | undefined {
  const isFile = [MARKDOWN_FILE, IMAGE, OTHER_ASSET].some((pattern) => pattern.test(specifier));
  if (BUNDLER_SYNTAX.test(specifier)) return undefined;
  if (isFile && source.onDisk && specifier.startsWith('.')) return resolve(dirname(source.file), specifier);
  return lookup.resolveImport(specifier, source.file);
}

function importedAsset(specifier: string, source: SourceText, page: PageState): Asset | undefined {
  const file = IMAGE.test(specifier) || OTHER_ASSET.test(specifier) ? locate(specifier, source, page) : undefined;
  const url = file && page.lookup.asset(file);
  if (!url) return undefined;
  page.published.add(url);
  return new Asset(url);
}

/** The text of a file that is imported as one: `./a.js?raw`, `!!raw-loader!./a.js`. */
function importedText(specifier: string, source: SourceText, page: PageState): string | undefined {
  const [, loaded, queried] = /^(?:!*raw-loader!(.+)|(.+)\?raw)$/.exec(specifier) ?? [];
  const path = (loaded ?? queried)?.replace(/^@site\//, '@/');
  const included = path && source.onDisk ? page.lookup.include(path, source.file, page.meta.path) : undefined;
  return included && 'text' in included ? included.text : undefined;
}

/** Where an import leads, if it is one for the bundler. */
function importedModule(specifier: string, source: SourceText, page: PageState): string | undefined {
  if (BUNDLER_SYNTAX.test(specifier) || OTHER_ASSET.test(specifier)) return undefined;
  const target = page.lookup.resolveImport(specifier, source.file);
  return target === undefined || MARKDOWN_FILE.test(target) ? undefined : target;
}

function importedSource(from: Import, source: SourceText, page: PageState, trail: string[]): LoadedFile | undefined {
  const file = locate(from.specifier, source, page);
  if (file === undefined || !MARKDOWN_FILE.test(file)) return undefined;
  const place = { file: source.file, line: from.line };
  if (trail.includes(file)) {
    const cycle = [...trail.slice(trail.indexOf(file)), file].map((each) => basename(each)).join(' -> ');
    const fix = 'Remove one of these imports, or move the shared text to a file of its own.';
    throw refusal(place, `Import cycle: ${cycle}.`, fix);
  }
  const tooDeep = `Imports are nested more than ${MAX_IMPORT_DEPTH} files deep.`;
  if (trail.length > MAX_IMPORT_DEPTH) throw refusal(place, tooDeep, 'Import the text more directly.');
  const text = !page.partials.has(file) && page.lookup.readSource(file);
  if (text) {
    page.allow(text.body);
    page.partials.set(file, loadImports(parseBody(text, page.remarkPlugins), page, [...trail, file]));
  }
  return page.partials.get(file);
}

/** Reads every source that a file imports, refuses cycles, and reports the imports that lead nowhere. */
function loadImports(parsed: ParsedBody, page: PageState, trail = [parsed.source.file]): LoadedFile {
  const { source, code } = parsed;
  const imported: LoadedFile['imported'] = new Map();
  for (const from of [...code.imports.values(), ...code.effects]) {
    const { specifier, line } = from;
    const value =
      from.imported &&
      (importedSource(from, source, page, trail) ??
        importedAsset(specifier, source, page) ??
        importedText(specifier, source, page));
    if (value !== undefined) imported.set(specifier, value);
    else if (importedModule(specifier, source, page) === undefined) {
      const fix = 'Correct the path or install the package. Until then, its names count as unknown components.';
      page.warn(`The import "${specifier}" does not resolve.`, fix, { file: source.file, line });
    } else if (!from.imported) page.module.addEffect(importedModule(specifier, source, page)!);
  }
  if (code.layoutLine !== undefined) {
    const place = { file: source.file, line: code.layoutLine };
    page.warn('The default export, a layout, is not used by <Content>.', "Put the layout in the app's page.", place);
  }
  return { ...parsed, imported };
}

function importedValue(name: string, file: FileState): unknown {
  const { specifier, imported } = file.code.imports.get(name)!;
  const value = file.imported.get(specifier);
  if (value === undefined)
    throw new Unknown(`"${name}" comes from "${specifier}"${file.bundled(name) ? '' : ', which does not resolve'}`);
  if (typeof value === 'string' || value instanceof Asset) return value;
  if (imported !== 'default') return openFile(value, file.page, {}).scope.get(imported!);
  // An imported source is a component that the build can always expand.
  return (props: unknown) =>
    new Markup(() => openFile(value, file.page, isRecord(props) ? props : {}).expand(value.tree.children!));
}

function outerValue(name: string, file: FileState, props: Props): unknown {
  const { page, source } = file;
  if (file.code.imports.has(name)) return importedValue(name, file);
  if (name === 'props') return props;
  if (METADATA_NAMES.includes(name)) {
    const title = source.file === page.source.file ? page.meta.title : file.firstHeading;
    return { title, ...file.exportedMetadata, ...source.frontMatter };
  }
  if (name !== 'require') throw new Unknown(name in globalThis ? `it uses ${name}` : `"${name}" is not defined`);
  return (specifier: unknown) => {
    const asset = typeof specifier === 'string' && importedAsset(specifier, source, page);
    if (!asset) throw new Unknown('it requires something that is not an image on disk');
    return asset;
  };
}

function openFile(loaded: LoadedFile, page: PageState, props: Props): FileState {
  const { source, code } = loaded;
  const expand = (nodes: Node[]): Node[] => nodes.flatMap((node) => expandNode(node, file));
  const file: FileState = {
    ...loaded,
    page,
    scope: fileScope(code, {
      get: (name) => outerValue(name, file, props),
      jsx: (node, scope) => new Markup(() => renderJsx(node, scope, file)),
      spend: page.spend,
    }),
    bundled: (name) => code.imports.get(name) && importedModule(code.imports.get(name)!.specifier, source, page),
    expand: (nodes) => expand(groupCodeTabs(expand(nodes))),
    open: (other) => expandFile(other, page, props),
  };
  return file;
}

/** A file's text with its code evaluated, its imports inlined, its components explained and its URLs resolved. */
export function expandFile(parsed: ParsedBody, page: PageState, props: Props): Node[] {
  return openFile(loadImports(parsed, page), page, props).expand(parsed.tree.children!);
}
