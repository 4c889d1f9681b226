import { readFileSync } from 'node:fs';
import path from 'node:path';
import { parseExpression } from '@babel/parser';
import type { ObjectExpression } from '@babel/types';
import MagicString from 'magic-string';
import type { App } from '../app.js';
import { packageManagerOf } from '../facts/package-manager.js';
import { orByHand, Unsafe, type Step } from '../step.js';
import { nameOf, valuesOf } from '../../../input/syntax.js';
import { COMMAND, wire, type Scripts, type Wiring } from './build-scripts.js';

const FILE = 'package.json';

/** Vercel runs the second in place of the first. */
const ENTRIES = ['build', 'vercel-build'];

function wiringOf({ root, settings }: App): Wiring {
  const distDir = settings.text('distDir') ?? '.next';
  const standalone = settings.mayBe('output', 'standalone');
  return {
    runsPostScripts: packageManagerOf(root).runsPostScripts,
    movesBuild: (command) =>
      standalone || command.includes('standalone') || command.split(/[\s"'=]/).some((word) => isIn(distDir, word)),
  };
}

function isIn(folder: string, file: string): boolean {
  return `${path.posix.normalize(file)}/`.startsWith(path.posix.join(folder, '/'));
}

/** `text` with these members set in `field`. All else keeps its bytes, and a new line is laid out as its neighbours are. */
function withMembers(text: string, field: string, members: Record<string, string>): string {
  const edits = new MagicString(text);
  const top = parseExpression(text) as ObjectExpression;
  const gapBefore = (at: number): string => /\s*$/.exec(text.slice(0, at))![0];
  const gap = gapBefore(top.properties[0]!.start!);
  const colon = /"(\s*:\s*)/.exec(text)![1];
  const lineOf = (name: string): string => `"${name}"${colon}${JSON.stringify(members[name])}`;

  const object = valuesOf(top.properties, field).at(-1);
  if (object && object.type !== 'ObjectExpression') throw new Unsafe(`its \`${field}\` is not an object`);
  if (!object?.properties.length) {
    const inner = gap + gap.replace(/^\s*\n/, '');
    const block = `{${inner}${Object.keys(members).map(lineOf).join(`,${inner}`)}${gap}}`;
    if (object) edits.update(object.start!, object.end!, block);
    else {
      const next = top.properties.find((each) => 'key' in each && /dependencies$/i.test(nameOf(each.key)!));
      edits.appendLeft((next ?? top.properties[0]!).start!, `"${field}"${colon}${block},${gap}`);
    }
    return edits.toString();
  }
  const valueOf = (name: string) => valuesOf(object.properties, name).at(-1);
  const innerGap = gapBefore(object.properties.at(-1)!.start!);
  for (const [name, member] of Object.entries(members)) {
    const value = valueOf(name);
    const after = valueOf(name.replace(/^post/, '')) ?? object.properties.at(-1)!;
    if (value) edits.update(value.start!, value.end!, JSON.stringify(member), { overwrite: false });
    else edits.appendRight(after.end!, `,${innerGap}${lineOf(name)}`);
  }
  return edits.toString();
}

/** Sets members of package.json's `scripts` or `dependencies`. `pending` is its text after an earlier step's edit. */
export function setInPackage(app: App, field: string, members: Scripts, note: string, pending?: string): Step {
  const lines = Object.entries(members).map(([name, value]) => `"${name}": ${JSON.stringify(value)}`);
  return orByHand(FILE, lines, () => {
    const before = pending ?? readFileSync(path.join(app.root, FILE), 'utf8');
    if (before.includes('\uFFFD')) throw new Unsafe('it is not UTF-8');
    const text = withMembers(before, field, members);
    return { changes: [{ kind: 'edit', file: FILE, before, text }], notes: [note] };
  });
}

/** Makes the step that asks the built app for its pages run after each build. */
export function planPackageJson(app: App): Step {
  const wiring = wiringOf(app);
  const changed: Scripts = app.scripts.build?.trim() ? {} : { build: 'next build' };
  for (const entry of ENTRIES) {
    const scripts = { ...app.scripts, ...changed };
    if (scripts[entry]) Object.assign(changed, wire(scripts, entry, wiring));
  }
  if (Object.keys(changed).length === 0) return {};
  const note = `After each build, \`${COMMAND}\` asks the app for its pages, converts them and lists them in llms.txt.`;
  return setInPackage(app, 'scripts', changed, note);
}
