import MagicString from 'magic-string';
import { descendants, parseProgram } from '../../../input/syntax.js';
import { takesSemicolon, type Style } from './infer.js';

/** A new file's `text`, which is in the style of init's templates, in `style` instead. */
export function restyle(file: string, text: string, style: Style): string {
  const edits = new MagicString(text);
  for (const node of descendants(parseProgram(file, text))) {
    const [start, end] = [node.start!, node.end!];
    if (node.type === 'StringLiteral' && !/['"]/.test(node.value)) {
      edits.update(start, start + 1, style.quote).update(end - 1, end, style.quote);
    }
    if (!style.semicolons && takesSemicolon(node) && text[end - 1] === ';') edits.remove(end - 1, end);
    const last = node.type === 'ObjectExpression' && node.properties.at(-1);
    if (!style.trailingCommas && last && text[last.end!] === ',') edits.remove(last.end!, last.end! + 1);
  }
  return edits
    .toString()
    .replace(/^( {2})+/gm, (margin) => style.indent.repeat(margin.length / 2))
    .replace(/\r?\n/g, style.lineEnd);
}
