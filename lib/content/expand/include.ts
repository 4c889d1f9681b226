import { extname } from 'node:path';
import type { Node, Place } from '../../document/nodes.js';
import { refusal, ContentError } from '../../input/problems.js';
import { dedent, findRegion, isRegionMark, type Extent } from '../include/excerpt.js';
import type { Request } from '../include/request.js';
import { parseBody } from '../parse.js';
import type { Included } from '../types.js';
import { loadImports, MAX_IMPORT_DEPTH } from './imports.js';
import { warn, type FileState } from './state.js';

/** The lines that were asked for. They count from the region's start, or else from the file's. */
function extentOf({ region, lines }: Request, { text, source }: Included, place: Place): Extent {
  const whole: Extent = [0, text.trimEnd().split('\n').length];
  const [start, end] = (region ? findRegion(text, region, source !== undefined) : whole) ?? [];
  if (start === undefined || end === undefined)
    throw refusal(place, `It has no region, section or heading "${region}".`, 'Correct the name, or close the region.');
  if (!lines) return [start, end];
  const [from, to] = [start + lines[0] - 1, Math.min(start + lines[1], end)];
  if (from < start || from >= to) throw refusal(place, 'It has no such lines.', 'Correct the line numbers.');
  return [from, to];
}

function asCode(request: Request, included: Included, [from, to]: Extent): Node {
  const lines = included.text.split('\n').slice(from, to);
  const shown = request.region ? dedent(lines.filter((line) => !isRegionMark(line))) : lines;
  const lang = request.lang ?? (extname(included.file).slice(1).toLowerCase() || 'text');
  return { type: 'code', lang, meta: request.meta, value: shown.join('\n').replace(/^\n+/, '') };
}

function asText({ text, source }: Included, [from, to]: Extent, file: FileState, place: Place): Node[] {
  const { page } = file;
  const trail = page.including;
  const open = `${source!.file}:${from}:${to}`;
  const isWhole = from === 0 && to >= text.trimEnd().split('\n').length;
  if (trail.includes(open) || (isWhole && source!.file === page.file) || trail.length > MAX_IMPORT_DEPTH)
    throw refusal(place, 'It includes itself.', 'Move the shared text to a file of its own.');
  // Empty lines keep the numbers of those that follow.
  const body = '\n'.repeat(from) + text.split('\n').slice(from, to).join('\n');
  const parsed = parseBody({ ...source!, body }, page.remarkPlugins);
  // A part of a file still has the whole file's imports and exports.
  if (source!.syntax === 'mdx' && !isWhole) parsed.code = parseBody(source!, page.remarkPlugins).code;
  page.allow(parsed.source);
  loadImports(parsed, page, [source!.file]);
  trail.push(open);
  try {
    return file.open(parsed);
  } finally {
    trail.pop();
  }
}

function include(request: Request, file: FileState, place: Place): Node[] {
  const { page, source } = file;
  if (!source.onDisk) throw refusal(place, 'Only a file may include another.', 'Put the text into the entry itself.');
  const included = page.lookup.include(request.path, source.file, page.meta.path);
  if ('fault' in included) throw refusal(place, included.fault, included.fix);
  const extent = extentOf(request, included, place);
  if (included.source && !request.asCode) return asText(included, extent, file, place);
  page.allow({ ...source, body: included.text });
  const code = asCode(request, included, extent);
  page.spend(code.value!.length / 8);
  return [code];
}

/**
 * Includes another file's text or code. A file that cannot be included is only a warning, because such a site built
 * before includes were supported.
 */
export function expandInclude(node: Node, file: FileState, place: Place): Node[] {
  const request = node.props as Request;
  try {
    const nodes = include(request, file, place);
    return !node.flow && nodes.length === 1 && nodes[0]!.type === 'paragraph' ? nodes[0]!.children! : nodes;
  } catch (error) {
    if (!(error instanceof ContentError)) throw error;
    // If the error was that the page has used up its work budget, this throws it again.
    file.page.spend(0);
    for (const { message, fix, ...at } of error.problems) {
      const line = at.file === place.file ? '' : ` Line ${at.line}:`;
      warn(file.page, place, `"${request.path}" is not included.${line} ${message}`, fix);
    }
    return [];
  }
}
