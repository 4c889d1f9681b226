import type { Node, Place } from '../../document/nodes.js';
import type { Problem } from '../../input/problems.js';
import type { CodeOrigin, PageModule } from '../code/module.js';
import type { Scope } from '../code/values.js';
import type { ParsedBody } from '../parse.js';
import type { BodyContext, SourceText } from '../types.js';

/** What a page gathers while its source and those it imports are expanded. */
export interface PageState extends BodyContext {
  file: string;
  module: PageModule;
  spend: Scope['spend'];
  /** Raises the page's work budget by the size of an imported source. */
  allow(source: SourceText): void;
  /** The imported sources, by file. */
  partials: Map<string, ParsedBody>;
  /** The includes that are being expanded, outermost first. */
  including: string[];
  /** URLs that `lookup.asset` gave, which need no more resolving. */
  published: Set<string>;
  unruled: Set<string>;
  problems: Map<string, Problem>;
  /** How many nodes are open, through all imports and components. */
  depth: number;
  /** The place in its source of the innermost open node. */
  place: Place;
}

/** The state of one expansion of one file. A file that is used twice has two. */
export interface FileState extends CodeOrigin {
  page: PageState;
  source: SourceText;
  /** Link definitions, by identifier. */
  definitions: Map<string, Node>;
  expand(nodes: Node[]): Node[];
  /** Expands another file, with this one's props. */
  open(parsed: ParsedBody): Node[];
}

export function report(page: PageState, problem: Problem): void {
  page.problems.set(`${problem.file}:${problem.line}:${problem.message}`, problem);
}

export function warn(page: PageState, place: Place, message: string, fix: string): void {
  report(page, { severity: 'warning', ...place, message, fix });
}
