import type { Node, Props } from '../../document/nodes.js';
import { fileScope } from '../code/declarations.js';
import { METADATA_NAMES } from '../code/metadata.js';
import { Markup, Unknown, isRecord } from '../code/values.js';
import { groupCodeTabs } from '../dialects/code-tabs.js';
import type { ParsedBody } from '../parse.js';
import { expandNode } from './expand.js';
import { importedAsset, importedModule, importedSource, importedText } from './imports.js';
import { renderJsx } from './jsx.js';
import type { FileState, PageState } from './state.js';

function definitionsIn(node: Node, found = new Map<string, Node>()): Map<string, Node> {
  if (node.type === 'definition' && !found.has(node.identifier!)) found.set(node.identifier!, node);
  for (const child of node.children ?? []) definitionsIn(child, found);
  return found;
}

/** An imported source is a component that the build can always expand. */
function importedValue(name: string, { code, source }: ParsedBody, page: PageState): unknown {
  const { specifier, imported } = code.imports.get(name)!;
  const partial = importedSource(specifier, source, page);
  if (partial && imported === 'default') {
    return (props: unknown) => new Markup(() => expandFile(partial, page, isRecord(props) ? props : {}));
  }
  if (partial) return openFile(partial, page, {}).scope.get(imported);
  const asset = importedAsset(specifier, source, page) ?? importedText(specifier, source, page);
  if (asset !== undefined) return asset;
  const resolves = importedModule(specifier, source, page) !== undefined;
  throw new Unknown(`"${name}" comes from "${specifier}"${resolves ? '' : ', which does not resolve'}`);
}

function outerValue(name: string, parsed: ParsedBody, page: PageState, props: Props): unknown {
  if (parsed.code.imports.has(name)) return importedValue(name, parsed, page);
  if (name === 'props') return props;
  if (METADATA_NAMES.includes(name)) {
    const title = parsed.source.file === page.file ? page.meta.title : parsed.firstHeading;
    return { title, ...parsed.exportedMetadata, ...parsed.source.frontMatter };
  }
  if (name === 'require') {
    return (specifier: unknown) => {
      const asset = typeof specifier === 'string' && importedAsset(specifier, parsed.source, page);
      if (!asset) throw new Unknown('it requires something that is not an image on disk');
      return asset;
    };
  }
  throw new Unknown(name in globalThis ? `it uses ${name}` : `"${name}" is not defined`);
}

function openFile(parsed: ParsedBody, page: PageState, props: Props): FileState {
  const { source, code } = parsed;
  const expand = (nodes: Node[]): Node[] => nodes.flatMap((node) => expandNode(node, file));
  const file: FileState = {
    page,
    source,
    code,
    definitions: definitionsIn(parsed.tree),
    scope: fileScope(code, {
      get: (name) => outerValue(name, parsed, page, props),
      jsx: (node, scope) => new Markup(() => renderJsx(node, scope, file)),
      spend: page.spend,
    }),
    bundled(name) {
      const from = code.imports.get(name);
      return from && importedModule(from.specifier, source, page);
    },
    expand: (nodes) => expand(groupCodeTabs(expand(nodes))),
    open: (other) => expandFile(other, page, props),
  };
  return file;
}

/**
 * A file's text with its code evaluated, its imports inlined, its components turned into markdown and its URLs
 * resolved.
 */
export function expandFile(parsed: ParsedBody, page: PageState, props: Props): Node[] {
  return openFile(parsed, page, props).expand(parsed.tree.children!);
}
