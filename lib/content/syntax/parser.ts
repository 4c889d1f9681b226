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
import { fail } from '../../input/problems.js';
import { messageOf } from '../../system/errors.js';
import type { SourceText } from '../types.js';
import { dialectNodes, dialects, tolerant } from './constructs.js';

type Parser = ReturnType<typeof remark>;

/**
 * GFM looks for an autolink at every word and for a table at every line, which is much of the parser's time. So each of
 * these constructs is turned on only for a text that matches its pattern.
 */
const NEEDED_FOR: [names: string[], sign: RegExp][] = [
  [['emailAutolink'], /@/],
  [['wwwAutolink', 'protocolAutolink'], /www\.|https?:/i],
  [['table'], /\||:-|-:/],
  // GFM also looks for autolinks in the parsed tree, where an escape or a character reference may have spelt one.
  [['treeAutolink'], /@|www|http|&#?\w+;/i],
];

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

/** By the plugins, and then by the constructs that are on. */
const parsers = new WeakMap<RemarkPlugins, Map<string, Parser>>();
const NO_PLUGINS: RemarkPlugins = [];

function parserFor(text: string, syntax: SourceText['syntax'], plugins: RemarkPlugins): Parser {
  // A plugin may have the parser read further text.
  const needs = (sign: RegExp): boolean => plugins.length > 0 || sign.test(text);
  const unneeded = NEEDED_FOR.flatMap(([names, sign]) => (needs(sign) ? [] : names));
  const key = [syntax, unneeded].join();
  const known = parsers.get(plugins) ?? new Map<string, Parser>();
  if (known.has(key)) return known.get(key)!;

  const processor = remark()
    .use(remarkGfm, TILDES)
    .use(syntax === 'mdx' ? [remarkMdx] : [])
    .use(plugins as never[])
    .freeze();
  const { micromarkExtensions: tokens = [], fromMarkdownExtensions: nodes = [] } = processor.data();
  tokens[0] = without(unneeded, tokens[0]!);
  if (unneeded.includes('treeAutolink')) (nodes[0] as TreeExtension[])[0]!.transforms = [];
  if (syntax === 'mdx') tokens[1] = tolerant(tokens[1]!);
  // CommonMark's rules for `**` and `~~` count on spaces between words.
  tokens.push(dialects, cjkFriendlyExtension(), gfmStrikethroughCjkFriendly(TILDES));
  nodes.push(dialectNodes, mathFromMarkdown());
  parsers.set(plugins, known.set(key, processor));
  return processor;
}

/** A plugin may add syntax, change the tree, or both. */
export function parseText(value: string, syntax: SourceText['syntax'], file = '', plugins = NO_PLUGINS): Node {
  const processor = parserFor(value, syntax, plugins);
  if (plugins.length === 0) return processor.parse(value) as Node;
  const source = { path: file, value };
  const tree = processor.parse(source);
  try {
    return processor.runSync(tree, source) as Node;
  } catch (error) {
    const fix = 'Correct the source, or the plugin under `remarkPlugins`, which may not be async.';
    return fail(file, (error as { line?: number }).line ?? 1, `A remark plugin failed: ${messageOf(error)}`, fix);
  }
}
