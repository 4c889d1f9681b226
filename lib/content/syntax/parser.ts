import type { Extension as TreeExtension } from 'mdast-util-from-markdown';
import { mathFromMarkdown } from 'mdast-util-math';
import { cjkFriendlyExtension } from 'micromark-extension-cjk-friendly';
import { gfmStrikethroughCjkFriendly } from 'micromark-extension-cjk-friendly-gfm-strikethrough';
import type { Extension } from 'micromark-util-types';
import { remark } from 'remark';
import remarkGfm from 'remark-gfm';
import remarkMdx from 'remark-mdx';
import type { RemarkPlugins } from '../../config/types.js';
import type { Node } from '../../document/nodes.js';
import { fail } from '../../input/fail.js';
import { messageOf } from '../../system/errors.js';
import { indentedBlockNodes, indentedBlocks } from '../dialects/indented.js';
import { readWikiLink, wikiLinks } from '../dialects/wiki-links.js';
import type { SourceText } from '../types.js';
import { colonLines, dialectLines, dollarMaths, tolerant } from './constructs.js';

/** Each token of `type` becomes a node of the same type, with the fields that `read` makes of its text. */
function tokenNodes(type: string, read: (source: string) => Partial<Node>): TreeExtension {
  return {
    enter: {
      [type](token) {
        this.enter({ type, ...read(this.sliceSerialize(token)) } as never, token);
      },
    },
    exit: {
      [type](token) {
        this.exit(token);
      },
    },
  };
}

const DIALECT_NODES = [
  ...['colonLine', 'includeLine', 'shortcodeLine'].map((type) => tokenNodes(type, (line) => ({ value: line.trim() }))),
  tokenNodes('wikiLink', readWikiLink),
  indentedBlockNodes,
];

type Parser = ReturnType<typeof remark>;

/**
 * GFM looks for an autolink at every word and for a table at every line, which is much of the parser's time. So each of
 * these constructs is turned on only for a text that matches its pattern.
 */
const NEEDED_FOR: [names: string[], sign: RegExp][] = [
  [['emailAutolink'], /@/],
  [['wwwAutolink', 'protocolAutolink'], /www\.|https?:/i],
  [['table'], /\||:-|-:/],
];
/** GFM also looks for autolinks in the parsed tree, where an escape or a character reference may have spelt one. */
const MAY_HOLD_ADDRESS = /@|www|http|&#?\w+;/i;

/** One tilde is a range, as in `3~5`, or "about". */
const TILDES = { singleTilde: false };

function without(names: string[], syntax: Extension): Extension {
  const keep = (hook: Extension['text']): Extension['text'] =>
    Object.fromEntries(
      Object.entries(hook ?? {})
        .map(([code, all]) => [code, [all ?? []].flat().filter(({ name }) => !names.includes(name!))] as const)
        .filter(([, kept]) => kept.length > 0),
    );
  return { ...syntax, flow: keep(syntax.flow), text: keep(syntax.text) };
}

function createParser(mdx: boolean, unneeded: string[], findsAddresses: boolean, plugins: RemarkPlugins = []): Parser {
  const processor = remark()
    .use(remarkGfm, TILDES)
    .use(mdx ? [remarkMdx] : [])
    .use(plugins as never[])
    .freeze();
  const syntax = processor.data().micromarkExtensions!;
  syntax[0] = without(unneeded, syntax[0]!);
  const [autolinks] = processor.data().fromMarkdownExtensions![0] as TreeExtension[];
  if (!findsAddresses) autolinks!.transforms = [];
  if (mdx) syntax[1] = tolerant(syntax[1]!);
  syntax.push(colonLines, dialectLines, indentedBlocks, wikiLinks, dollarMaths);
  // CommonMark's rules for `**` and `~~` count on spaces between words.
  syntax.push(cjkFriendlyExtension(), gfmStrikethroughCjkFriendly(TILDES));
  processor.data().fromMarkdownExtensions!.push(...DIALECT_NODES, mathFromMarkdown());
  return processor;
}

const parsers = new Map<string, Parser>();

export function parseText(text: string, syntax: SourceText['syntax']): Node {
  const unneeded = NEEDED_FOR.flatMap(([names, sign]) => (sign.test(text) ? [] : names));
  const findsAddresses = MAY_HOLD_ADDRESS.test(text);
  const key = [syntax, findsAddresses, unneeded].join();
  if (!parsers.has(key)) parsers.set(key, createParser(syntax === 'mdx', unneeded, findsAddresses));
  return parsers.get(key)!.parse(text) as Node;
}

const withPlugins = new WeakMap<RemarkPlugins, Partial<Record<SourceText['syntax'], Parser>>>();

/** A plugin may add syntax, change the tree, or both. */
export function parseWithPlugins({ body, syntax, file }: SourceText, plugins: RemarkPlugins): Node {
  const known = withPlugins.get(plugins) ?? {};
  withPlugins.set(plugins, known);
  const processor = (known[syntax] ??= createParser(syntax === 'mdx', [], true, plugins));
  const source = { path: file, value: body };
  const tree = processor.parse(source);
  try {
    return processor.runSync(tree, source) as Node;
  } catch (error) {
    const fix = 'Correct the source, or the plugin under `remarkPlugins`, which may not be async.';
    return fail(file, (error as { line?: number }).line ?? 1, `A remark plugin failed: ${messageOf(error)}`, fix);
  }
}
