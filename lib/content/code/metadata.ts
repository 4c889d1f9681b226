import type * as ES from 'estree-jsx';
import { codeLine, type FileCode } from './declarations.js';
import { entriesOf, evaluate, keyOf } from './evaluate.js';
import { Unknown, attempt, isRecord, toData, type Scope } from './values.js';

/** The names under which a file exports its metadata, and under which its text reads its front matter. */
export const METADATA_NAMES = ['frontMatter', 'frontmatter', 'meta', 'metadata'];

/** `new Date('2024-12-05')` is read as its argument, which is then a date like any in front matter. */
function withoutDate(property: ES.Property | ES.SpreadElement): ES.Property | ES.SpreadElement {
  if (property.type !== 'Property' || property.value.type !== 'NewExpression') return property;
  const { callee, arguments: args } = property.value;
  const isDate = callee.type === 'Identifier' && callee.name === 'Date' && args.length === 1;
  return isDate ? { ...property, value: args[0] as ES.Expression } : property;
}

/**
 * Evaluates the exported metadata key by key, so that one value which the build cannot know does not hide the others.
 */
export function readMetadata(
  code: FileCode,
  scope: Scope,
  skipped: (key: string, line: number) => void,
): Record<string, unknown> {
  const entries = METADATA_NAMES.flatMap((name) => {
    const node = code.declarations.get(name);
    if (node?.type !== 'VariableDeclarator' || !node.init) return [];
    const { init } = node;
    if (init.type !== 'ObjectExpression') {
      const value = attempt(() => evaluate(init, scope));
      if (value instanceof Unknown) skipped(name, codeLine(node));
      return isRecord(value) ? Object.entries(value) : [];
    }
    return init.properties.flatMap((property) => {
      const known = attempt(() => entriesOf(withoutDate(property), scope));
      if (!(known instanceof Unknown)) return known;
      const key = property.type === 'Property' && !property.computed ? keyOf(property.key, false, scope) : '…';
      skipped(`${name}.${key}`, codeLine(property));
      return [];
    });
  });
  const data = entries.map(([key, value]) => [key, toData(value, scope, () => undefined)]);
  return Object.fromEntries(data.filter(([, value]) => value !== undefined));
}
