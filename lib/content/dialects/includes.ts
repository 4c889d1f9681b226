import type { Node, Props } from '../../document/nodes.js';

/** What an author asked to have included. It is the `props` of an `include` node. */
export interface Request extends Props {
  /** As written. `@/` stands for the content folder or the app. */
  path: string;
  /** A region, a section or a heading's id. */
  region?: string;
  /** The first and the last line, from 1. */
  lines?: [from: number, to: number];
  /** Show it as code, even if it is markdown. */
  asCode?: boolean;
  lang?: string;
  meta?: string;
}

const COMMENT = /^\s*@include:\s*(.*?)(?:\{(\d*)\s*,\s*(\d*)\})?\s*$/s;
const ARROWS = /^<<< *(.+?)(?: *\{([^{}]*)\})?(?: *\[(.*)\])?$/;
const SCISSORS = /^-+8<-+ +(["'])(.+?)(?::(\d*)(?::(\d*))?|:([a-z][\w-]*))?\1$/i;
const FILE_IN_META = /(?:^|\s)file=(?:"([^"]+)"|'([^']+)'|((?:\\ |\S)+))/;

/** A line that is nothing but an include: VitePress's `<<< ./a.js`, and MkDocs's `--8<-- "a.md"`. */
export const INCLUDE_LINE = /^(<<< *[^\s<>]*[./][^\s<>].*|-+8<-+ +(["']).+\2 *)$/;

function range(from?: string, to?: string): Request['lines'] {
  return from || to ? [Number(from || 1), Number(to || Number.MAX_SAFE_INTEGER)] : undefined;
}

/** `a.js#setup`, `a.js#L3`, `a.js#L3-L9`, `a.js#L3-`. */
export function readTarget(target: string): Request {
  const [, path, region] = /^(.*?)(?:#([^#/]*))?$/s.exec(target.trim().replace(/^<rootDir>\//, '@/'))!;
  const [, from, dash, to] = /^L(\d+)(?:(-)(?:L?(\d+))?)?$/.exec(region ?? '') ?? [];
  return from ? { path: path!, lines: range(from, dash ? to : from) } : { path: path!, region: region || undefined };
}

export function includeNode(request: Request, { position }: Pick<Node, 'position'>, flow = true): Node {
  return { type: 'include', props: request, position, flow };
}

/** The inside of `<!--@include: ./a.md{3,9}-->`. */
export function fromComment(comment: string): Request | undefined {
  const [, target, from, to] = (comment.length < 1000 && COMMENT.exec(comment)) || [];
  return target ? { lines: range(from, to), ...readTarget(target) } : undefined;
}

export function fromLine(line: string): Request {
  const [, , file, from, to, region] = SCISSORS.exec(line) ?? [];
  // MkDocs starts its paths at the project.
  if (file) return { path: file.startsWith('.') ? file : `@/${file}`, lines: range(from, to), region };
  const [, target = line, options = '', title] = ARROWS.exec(line) ?? [];
  const words = options.split(' ').filter(Boolean);
  const marked = words.find((word) => /^[\d,-]+$/.test(word));
  const meta = [marked && `{${marked}}`, title && `title=${JSON.stringify(title)}`].filter(Boolean).join(' ');
  const lang = words.find((word) => /^[a-z]/i.test(word))?.replace(/:.*/, '');
  return { ...readTarget(target), asCode: true, lang, meta: meta || undefined };
}

/** Reads an empty fence with `file=` as an include. On a fence that holds code, `file=` is only a caption. */
export function fromFence({ lang, meta, value }: Node): Request | undefined {
  const info = `${lang ?? ''} ${meta ?? ''}`;
  const match = value?.trim() ? null : FILE_IN_META.exec(info);
  if (!match) return undefined;
  const named = (match.index > 0 && lang) || undefined;
  const rest = info.replace(match[0], '').trim().slice(named?.length).trim();
  const target = match[1] ?? match[2] ?? match[3]!.replaceAll('\\ ', ' ');
  return { ...readTarget(target), asCode: true, lang: named, meta: rest || undefined };
}

/** The text of a node as it was written. Markdown reads the underscores of `__init__.py` as emphasis. */
function spelling({ type, value, children = [] }: Node): string {
  const mark = { strong: '__', emphasis: '_' }[type] ?? '';
  return value ?? mark + children.map(spelling).join('') + mark;
}

/** `<include lang meta cwd>./a.js</include>`. Around anything but a file's name, it is some other tag. */
export function fromTag({ props: { lang, meta, cwd } = {}, children = [] }: Node): Request | undefined {
  const target = children.map(spelling).join('').trim();
  if (!/^(\.\.?\/[^*\n]+|[^*\s]+\.\w+(#\S+)?)$/.test(target)) return undefined;
  const fromRoot = cwd !== undefined && cwd !== false;
  return {
    ...readTarget(fromRoot ? `@/${target}` : target),
    ...(typeof lang === 'string' && { lang, asCode: true }),
    ...(typeof meta === 'string' && { meta }),
  };
}
