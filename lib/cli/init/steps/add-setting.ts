import type { Node, ObjectExpression } from '@babel/types';
import type { Script } from '../script.js';
import { Unsafe } from '../step.js';
import { bare, exportsOf, isModuleExports, nameOf } from '../../../input/syntax.js';

/** The object that `node` is, passes to `defineConfig` or names. */
function objectOf(script: Script, given: Node | null | undefined, names = new Set<string>()): ObjectExpression {
  const node = given && bare(given);
  if (node?.type === 'ObjectExpression') return node;
  if (node?.type === 'CallExpression' && nameOf(node.callee) === 'defineConfig') {
    return objectOf(script, node.arguments[0], names);
  }
  if (node?.type !== 'Identifier' || names.has(node.name)) throw new Unsafe('its settings are not written out in it');
  const declarator = script.program.body
    .flatMap((statement) => (statement.type === 'VariableDeclaration' ? statement.declarations : []))
    .find(({ id }) => nameOf(id) === node.name);
  return objectOf(script, declarator?.init, names.add(node.name));
}

/** Adds `setting` to a config. It goes first, so that a spread can overrule it. */
export function addSetting(script: Script, setting: string): void {
  const assigned = script.nodes.find((node) => node.type === 'AssignmentExpression' && isModuleExports(node.left));
  const exported = exportsOf(script.program).find(({ name }) => name === 'default')?.value;
  const object = objectOf(script, exported ?? (assigned?.type === 'AssignmentExpression' ? assigned.right : undefined));
  const open = object.start! + 1;
  const [gap] = /^\s*/.exec(script.text.slice(open))!;
  if (object.properties.length > 0) script.edits.appendLeft(open, `${gap}${setting},`);
  else script.edits.appendLeft(open, ` ${setting}${gap === '' ? ' ' : ''}`);
}
