import type { Node } from '@babel/types';
import { nameOf, valuesOf } from '../../../input/syntax.js';
import { Unsafe, type Editor } from '../editor.js';
import type { Plan } from '../plan.js';

/** All else keeps its bytes, and a new line is laid out as its neighbours are. */
function setMembers({ text, nodes, edits }: Editor, field: string, members: Record<string, string>): void {
  const { properties: fields } = nodes.find((node) => node.type === 'ObjectExpression')!;
  const gapBefore = (node: Node): string => /\s*$/.exec(text.slice(0, node.start!))![0];
  const colon = /"(\s*:\s*)/.exec(text)![1];
  const lineOf = (name: string): string => `"${name}"${colon}${JSON.stringify(members[name])}`;

  const object = valuesOf(fields, field).at(-1);
  if (object && object.type !== 'ObjectExpression') throw new Unsafe(`its \`${field}\` is not an object`);
  const last = object?.properties.at(-1);
  if (!object || !last) {
    const gap = gapBefore(fields[0]!);
    const inner = gap + gap.replace(/^\s*\n/, '');
    const block = `{${inner}${Object.keys(members).map(lineOf).join(`,${inner}`)}${gap}}`;
    const next = fields.find((each) => 'key' in each && /dependencies$/i.test(nameOf(each.key)!)) ?? fields[0]!;
    if (object) edits.update(object.start!, object.end!, block);
    else edits.appendLeft(next.start!, `"${field}"${colon}${block},${gap}`);
    return;
  }
  for (const [name, member] of Object.entries(members)) {
    const value = valuesOf(object.properties, name).at(-1);
    const after = valuesOf(object.properties, name.replace(/^post/, '')).at(-1) ?? last;
    if (value) edits.update(value.start!, value.end!, JSON.stringify(member), { overwrite: false });
    else edits.appendRight(after.end!, `,${gapBefore(last)}${lineOf(name)}`);
  }
}

/** Sets members of package.json's `scripts` or `dependencies`. */
export function setInPackage(plan: Plan, field: string, members: Record<string, string>, note: string): void {
  const lines = Object.entries(members).map(([name, value]) => `"${name}": ${JSON.stringify(value)}`);
  plan.edit('package.json', lines, (script) => {
    setMembers(script, field, members);
    plan.notes.push(note);
  });
}
