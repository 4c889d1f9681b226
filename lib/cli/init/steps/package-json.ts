import { isUtf8 } from 'node:buffer';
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

/** `text` with these scripts set. All else keeps its bytes, and a new line is laid out as its neighbours are. */
function withScripts(text: string, scripts: Scripts): string {
  const edits = new MagicString(text);
  const top = parseExpression(text) as ObjectExpression;
  const gapBefore = (at: number): string => /\s*$/.exec(text.slice(0, at))![0];
  const gap = gapBefore(top.properties[0]!.start!);
  const colon = /"(\s*:\s*)/.exec(text)![1];
  const member = (name: string): string => `"${name}"${colon}${JSON.stringify(scripts[name])}`;

  const own = valuesOf(top.properties, 'scripts').at(-1);
  if (own && own.type !== 'ObjectExpression') throw new Unsafe('its `scripts` is not an object');
  if (!own?.properties.length) {
    const inner = gap + gap.replace(/^\s*\n/, '');
    const block = `{${inner}${Object.keys(scripts).map(member).join(`,${inner}`)}${gap}}`;
    if (own) edits.update(own.start!, own.end!, block);
    else {
      const next = top.properties.find((each) => 'key' in each && /dependencies$/i.test(nameOf(each.key)!));
      edits.appendLeft((next ?? top.properties[0]!).start!, `"scripts"${colon}${block},${gap}`);
    }
    return edits.toString();
  }
  const valueOf = (name: string) => valuesOf(own.properties, name).at(-1);
  const ownGap = gapBefore(own.properties.at(-1)!.start!);
  for (const [name, script] of Object.entries(scripts)) {
    const value = valueOf(name);
    const after = valueOf(name.replace(/^post/, '')) ?? own.properties.at(-1)!;
    if (value) edits.update(value.start!, value.end!, JSON.stringify(script), { overwrite: false });
    else edits.appendRight(after.end!, `,${ownGap}${member(name)}`);
  }
  return edits.toString();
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
  const lines = Object.entries(changed).map(([name, script]) => `"${name}": ${JSON.stringify(script)}`);
  const notes = [
    `After each build, \`${COMMAND}\` asks the app for its pages, converts them and lists them in llms.txt.`,
  ];
  return orByHand(FILE, lines, () => {
    const bytes = readFileSync(path.join(app.root, FILE));
    if (!isUtf8(bytes)) throw new Unsafe('it is not UTF-8');
    const before = bytes.toString();
    return { changes: [{ kind: 'edit', file: FILE, before, text: withScripts(before, changed) }], notes };
  });
}
