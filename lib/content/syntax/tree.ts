import type { RemarkPlugins } from '../../config/types.js';
import { isBlank, type Node } from '../../document/nodes.js';
import { refusal, ContentError } from '../../input/problems.js';
import { nestBlocks, readAlert } from '../dialects/blocks.js';
import { pairSlots } from '../dialects/slots.js';
import type { SourceText } from '../types.js';
import { unclosedFence, unwrapMdxBlocks } from './fences.js';
import { checkDepth, checkSize, withinTime } from './limits.js';
import { parseText } from './parser.js';
import { nestHtml } from './raw-html.js';

const LINE_TYPES = new Set([
  'paragraph',
  'heading',
  'tableCell',
  'emphasis',
  'strong',
  'delete',
  'link',
  'linkReference',
  'directiveTitle',
  'mdxJsxTextElement',
]);

/** As in MDX, a line of nothing but elements is not a paragraph. Nor is one of `$$…$$`. */
function unravel(node: Node, body: string): Node[] {
  if (node.type !== 'paragraph') return [node];
  const content = node.children!.filter((child) => !isBlank(child));
  const [first] = content;
  if (content.length === 1 && first!.type === 'inlineMath' && body.startsWith('$$', first!.position?.start.offset)) {
    return [{ ...first!, type: 'math' }];
  }
  const elements = content.every((child) => child.type === 'mdxJsxTextElement');
  if (!elements || !content.some((child) => /^([A-Z]|include$)/.test(child.name ?? ''))) return [node];
  return content.map((child) => ({ ...child, type: 'mdxJsxFlowElement' }));
}

function nest(node: Node, source: SourceText): Node {
  if (!node.children) return node;
  const shaped = node.type === 'blockquote' ? readAlert(node) : node;
  let children = shaped.children!.flatMap((child) => unravel(child, source.body)).map((child) => nest(child, source));
  if (node.type === 'mdxJsxFlowElement') children = pairSlots(children);
  const title = shaped.type === 'directive' ? children.splice(0, 1) : [];
  shaped.children = title.concat(nestHtml(nestBlocks(children), LINE_TYPES.has(node.type)));
  return shaped;
}

interface ParseError {
  reason?: string;
  line?: number;
  cause?: { message?: string };
}

function fixFor(reason: string): string {
  if (/closing tag/i.test(reason)) {
    return 'Close each tag where it was opened, or write it as <Tag />. For a plain "<", write "\\<" or use backticks.';
  }
  if (/import\/exports?|ESM|in code: only import/.test(reason)) {
    return 'Correct the import or export, and leave an empty line after it. Prose may not start a line with either word.';
  }
  if (/expression|brace|acorn/.test(reason)) {
    return 'Put valid JavaScript between the braces. For a plain "{", write "\\{" or use backticks.';
  }
  return 'Correct the tag. For a plain "<", write "\\<" or use backticks. A file with no JSX can be renamed to .md.';
}

function syntaxError({ reason = '', line, cause }: ParseError, { file, body }: SourceText): ContentError {
  // An unclosed tag is found at the end of its parent, but the message says where it was opened.
  const opened = /\((\d+):\d+-\d+:\d+\)/.exec(reason)?.[1];
  const message = `MDX syntax: ${reason.replace(' with acorn', '')}${cause?.message ? ` (${cause.message})` : ''}`;
  const at = opened ? Number(opened) : (line ?? 1);
  // An open fence swallows closing tags, and makes prose of the next block's code.
  const fence = unclosedFence(body, at);
  if (fence === undefined || (fence > at && !/closing tag for/.test(reason)))
    return refusal({ file, line: at }, message, fixFor(reason));
  const fix = 'End the code with a line of as many backticks or tildes. A fence that holds another needs more of them.';
  const unclosed = `This code fence is never closed, so line ${at} cannot be read. ${message}`;
  return refusal({ file, line: fence }, unclosed, fix);
}

/** A source as a tree in which directives, alerts and raw HTML hold their content. */
export function readTree(given: SourceText, plugins?: RemarkPlugins): Node {
  const source = given.syntax === 'mdx' ? { ...given, body: unwrapMdxBlocks(given.body) } : given;
  checkSize(source);
  try {
    return withinTime(source, () => {
      const parsed = parseText(source.body, source.syntax, source.file, plugins);
      checkDepth(parsed, source.file);
      const tree = nest(parsed, source);
      checkDepth(tree, source.file);
      return tree;
    });
  } catch (error) {
    if ((error as ParseError).reason === undefined) throw error;
    throw syntaxError(error as ParseError, source);
  }
}
