import type { Node, Place } from '../../document/nodes.js';
import { problemAt, type Problem } from '../../input/problems.js';
import { PageModule, type CodeOrigin } from '../code/module.js';
import type { Asset } from '../code/values.js';
import type { ParsedBody } from '../parse.js';
import { Budget, MAX_DEPTH, tooDeep } from '../syntax/limits.js';
import type { BodyContext } from '../types.js';

/** A source whose imports have been read. */
export interface LoadedFile extends ParsedBody {
  /** By specifier, what the build itself can read: a source, a published file or a file's text. */
  imported: Map<string, LoadedFile | Asset | string>;
}

/** What a page gathers while its source and those it imports are expanded. */
export class Expansion extends Budget {
  readonly module = new PageModule();
  /** The imported sources, by file. */
  readonly partials = new Map<string, LoadedFile>();
  /** The includes that are being expanded, outermost first. */
  readonly including: string[] = [];
  /** URLs that `lookup.asset` gave, which need no more resolving. */
  readonly published = new Set<string>();
  readonly unruled = new Set<string>();
  readonly problems = new Map<string, Problem>();
  /** The places of the open nodes, through all imports and components. */
  private readonly open: Place[] = [];

  /** The place in its source of the innermost open node. */
  get place(): Place {
    return this.open.at(-1) ?? { file: this.source.file, line: 1 };
  }

  warn(message: string, fix: string, place = this.place, severity: Problem['severity'] = 'warning'): void {
    this.problems.set(`${place.file}:${place.line}:${message}`, problemAt(place, message, fix, severity));
  }

  /** Expands what stands at `place`, and marks the result as expanded. */
  at(place: Place, expand: () => Node[]): Node[] {
    // Components and imported files add nesting that the depth check of a single source cannot see.
    if (this.open.length > 2 * MAX_DEPTH) throw tooDeep(place);
    this.open.push(place);
    try {
      return expand().map((node) => (node.place ? node : { ...node, position: undefined, place }));
    } finally {
      this.open.pop();
    }
  }
}

export type PageState = Expansion & BodyContext;

/** The state of one expansion of one file. A file that is used twice has two. */
export interface FileState extends CodeOrigin, LoadedFile {
  page: PageState;
  expand(nodes: Node[]): Node[];
  /** Expands another file, with this one's props. */
  open(parsed: ParsedBody): Node[];
}
