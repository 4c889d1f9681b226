import { extname } from 'node:path';
import { slug } from 'github-slugger';
import type { Node, Place } from '../../document/nodes.js';
import { refusal, ContentError } from '../../input/problems.js';
import { unwrapped } from '../components/use.js';
import type { Request } from '../dialects/includes.js';
import { parseBody } from '../parse.js';
import { linesOf } from '../syntax/fences.js';
import { splitHeadingId } from '../syntax/heading-id.js';
import { MAX_IMPORT_DEPTH } from '../syntax/limits.js';
import type { Included, SourceText } from '../types.js';
import type { FileState } from './state.js';

/** The first line of a part of a file and the line after it, from 0. */
type Extent = [from: number, to: number];

/** In a comment of any language: `#region a`, `#endregion`, `--8<-- [start:a]`. */
const REGION = /^\W{0,200}(?:#(?:pragma )?(end)?region\b[ \t]*([\w.-]*\w)?|-8<-+ \[(?:start|(end)):([\w-]+)\])/i;
const HEADING = /^ {0,3}(#{1,6}) +(.*)/;

/** A line that opens parts (`step` > 0) or closes them, with the name of the one that it opens. */
type Mark = { step: number; name?: string };

function regionMark(line: string): Mark {
  const [isMark, ends, name, endsSnippet, snippet] = REGION.exec(line) ?? [];
  return (ends ?? endsSnippet) ? { step: -1 } : { step: isMark ? 1 : 0, name: name ?? snippet };
}

function sectionMark(line: string): Mark {
  const name = /^\s*<section\b[^>]*\bid=["']([^"']+)/.exec(line)?.[1];
  return { step: line.split(/<section\b/).length - line.split('</section>').length, name };
}

/** The lines between the one that opens the part of this name and the one that closes it. */
function between(marks: Mark[], name: string): Extent | undefined {
  const start = marks.findIndex((mark) => mark.name === name);
  let depth = 0;
  const end = start < 0 ? -1 : marks.findIndex(({ step }, at) => at >= start && (depth += step) === 0);
  return end > start ? [start + 1, end] : undefined;
}

function underHeading(prose: string[], id: string): Extent | undefined {
  const start = prose.findIndex((line) => {
    const value = HEADING.exec(line)?.[2]?.trim();
    const own = value && (splitHeadingId([{ type: 'text', value }]).id ?? slug(value));
    return own === id || own === slug(id);
  });
  if (start < 0) return undefined;
  const depthOf = (line: string): number => HEADING.exec(line)?.[1]!.length ?? Infinity;
  const end = prose.findIndex((line, at) => at > start && depthOf(line) <= depthOf(prose[start]!));
  return [start, end < 0 ? prose.length : end];
}

/** A marked region; in markdown also a `<section>` or a heading with that id. */
function findRegion(text: string, name: string, isMarkdown: boolean): Extent | undefined {
  if (!isMarkdown) return between(text.split('\n').map(regionMark), name);
  const prose = Array.from(linesOf(text), (line) => (line.fence === undefined ? line.text : ''));
  return between(prose.map(regionMark), name) ?? between(prose.map(sectionMark), name) ?? underHeading(prose, name);
}

/** A region's lines, without their common indent and the marks of regions within it. */
function tidyRegion(all: string[]): string[] {
  const lines = all.filter((line) => !REGION.test(line));
  const indent = lines.reduce((least, line) => (line.trim() ? Math.min(least, line.search(/\S/)) : least), Infinity);
  return lines.map((line) => line.slice(indent));
}

/** The lines that were asked for. They count from the region's start, or else from the file's. */
function extentOf({ region, lines }: Request, { text, source }: Included, place: Place): Extent {
  const extent = region ? findRegion(text, region, source !== undefined) : [0, text.trimEnd().split('\n').length];
  if (!extent)
    throw refusal(place, `It has no region, section or heading "${region}".`, 'Correct the name, or close the region.');
  const [start, end] = extent as Extent;
  if (!lines) return [start, end];
  const [from, to] = [start + lines[0] - 1, Math.min(start + lines[1], end)];
  if (from < start || from >= to) throw refusal(place, 'It has no such lines.', 'Correct the line numbers.');
  return [from, to];
}

function asText(source: SourceText, lines: string[], [from, to]: Extent, { page, open }: FileState): Node[] {
  const trail = page.including;
  const part = `${source.file}:${from}:${to}`;
  const isWhole = from === 0 && to >= source.body.trimEnd().split('\n').length;
  if (trail.includes(part) || (isWhole && source.file === page.source.file) || trail.length > MAX_IMPORT_DEPTH)
    throw refusal(page.place, 'It includes itself.', 'Move the shared text to a file of its own.');
  // Empty lines keep the numbers of those that follow.
  const parsed = parseBody({ ...source, body: '\n'.repeat(from) + lines.join('\n') }, page.remarkPlugins);
  // A part of a file still has the whole file's imports and exports.
  if (source.syntax === 'mdx' && !isWhole) parsed.code = parseBody(source, page.remarkPlugins).code;
  page.allow(parsed.source.body);
  trail.push(part);
  try {
    return open(parsed);
  } finally {
    trail.pop();
  }
}

function include(request: Request, file: FileState): Node[] {
  const { page, source } = file;
  const { place } = page;
  if (!source.onDisk) throw refusal(place, 'Only a file may include another.', 'Put the text into the entry itself.');
  const included = page.lookup.include(request.path, source.file, page.meta.path);
  if ('fault' in included) throw refusal(place, included.fault, included.fix);
  const extent = extentOf(request, included, place);
  const lines = included.text.split('\n').slice(...extent);
  if (included.source && !request.asCode) return asText(included.source, lines, extent, file);
  const value = (request.region ? tidyRegion(lines) : lines).join('\n').replace(/^\n+/, '');
  const lang = request.lang ?? (extname(included.file).slice(1).toLowerCase() || 'text');
  page.allow(included.text);
  page.spend(value.length / 8);
  return [{ type: 'code', lang, meta: request.meta, value }];
}

/**
 * Includes another file's text or code. A file that cannot be included is only a warning, because such a site built
 * before includes were supported.
 */
export function expandInclude(node: Node, file: FileState): Node[] {
  const request = node.props as Request;
  try {
    const nodes = include(request, file);
    return node.flow ? nodes : unwrapped(nodes);
  } catch (error) {
    if (!(error instanceof ContentError)) throw error;
    // If the error was that the page has used up its work budget, this throws it again.
    file.page.spend(0);
    for (const { message, fix, ...at } of error.problems) {
      const line = at.file === file.page.place.file ? '' : ` Line ${at.line}:`;
      file.page.warn(`"${request.path}" is not included.${line} ${message}`, fix);
    }
    return [];
  }
}
