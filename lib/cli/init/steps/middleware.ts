import path from 'node:path';
import type { ObjectExpression, Node } from '@babel/types';
import { needsOf, type Need } from '../../../build/middleware/matcher.js';
import { isForWorkers } from '../../../build/output/inline.js';
import { propertyOf, exportsOf, isLiteral, literalValue, propertyValue, type Export } from '../../../input/syntax.js';
import { entriesOf } from '../../../routing/scope.js';
import type { Matcher } from '../../../store/types.js';
import { conventionFile, firstFile, isFolder, newFile, type App } from '../app.js';
import { matcherFacts } from '../facts/matcher-facts.js';
import { Script } from '../script.js';
import { create, orByHand, Unsafe, type Step } from '../step.js';
import { matcherCode, upgradeMiddleware } from './matcher.js';

const ENTRY = 'next-negotiate/middleware';
const IMPORT = `import { createMiddleware } from '${ENTRY}';`;

function configLines(needs: Need[]): string[] {
  return ['export const config = {', `  matcher: ${matcherCode([], needs)},`, '};'];
}

function byHand(needs: Need[]): string[] {
  return [
    IMPORT,
    '',
    '// Your function, no longer exported, and the matcher that it had:',
    'export default createMiddleware({ middleware: yourFunction, matcher: yourMatcher, runOnce: true });',
    '',
    "// Write your matcher's entries out here too, before these. If it had none, leave `config` out.",
    ...configLines(needs),
  ].flatMap((line) => line.split('\n'));
}

/** Next reads these exports statically, so they must be copied and cannot be re-exported. */
const STATIC = ['config', 'runtime', 'preferredRegion', 'maxDuration'];

function literalOf({ name, value }: Export): Node {
  if (value && isLiteral(value) && (name !== 'config' || value.type === 'ObjectExpression')) return value;
  throw new Unsafe(`its \`${name}\` export is not a plain literal`);
}

/** The old file's settings. A middleware with no matcher ran on every request, and still does. */
function settingLines(script: Script, settings: Map<string, Node>, needs: Need[]): string[] {
  return [...settings].flatMap(([name, value]) => {
    if (name !== 'config') return [`export const ${name} = ${script.source(value)};`];
    const properties = (value as ObjectExpression).properties.map((property) => {
      const matcher = propertyValue(property, 'matcher');
      const entries = matcher && entriesOf(literalValue(matcher) as Matcher);
      return `  ${entries ? `matcher: ${matcherCode(entries, needs)}` : script.source(property)},`;
    });
    return ['export const config = {', ...properties, '};'];
  });
}

/** Other files may import these from the old name. */
function reexportLines(exports: Export[], from: string): string[] {
  const names = exports
    .filter(({ name }) => ![...STATIC, 'default', 'middleware', 'proxy'].includes(name))
    .map(({ name, isType }) => (isType ? `type ${name}` : name));
  return names.length > 0 ? [`export { ${names.join(', ')} } from '${from}';`] : [];
}

function wrapperLines(script: Script, role: string, from: string, needs: Need[]): string[] {
  const exports = exportsOf(script.program);
  const has = (wanted: string): boolean => exports.some(({ name }) => name === wanted);
  if (has('*')) throw new Unsafe('`export *` hides what it exports');
  if (!has(role) && !has('default')) throw new Unsafe(`it has no default export, and none named \`${role}\``);
  const settings = new Map(exports.filter(({ name }) => STATIC.includes(name)).map((it) => [it.name, literalOf(it)]));
  const matches = propertyOf(settings.get('config'), 'matcher') !== undefined;
  // Next takes the named export first.
  const named = [...(has(role) ? [`${role} as appMiddleware`] : []), ...(matches ? ['config as appConfig'] : [])];
  const bindings = [...(has(role) ? [] : ['appMiddleware']), ...(named.length > 0 ? [`{ ${named.join(', ')} }`] : [])];
  const paragraphs = [
    [IMPORT, `import ${bindings.join(', ')} from '${from}';`],
    [
      `export default createMiddleware({ middleware: appMiddleware${matches ? ', matcher: appConfig.matcher' : ''}, runOnce: true });`,
    ],
    reexportLines(exports, from),
    settingLines(script, settings, needs),
  ];
  return paragraphs.filter((lines) => lines.length > 0).flatMap((lines, at) => (at === 0 ? lines : ['', ...lines]));
}

/** Wraps the app's middleware. Its file is renamed within its folder, unchanged, so that its imports still resolve. */
function compose(app: App, role: string, script: Script, needs: Need[]): Step {
  if (script.loads(ENTRY)) return upgradeMiddleware(app, script, needs);
  const { file } = script;
  const stem = `${app.base}app-${role}`;
  const to = stem + path.extname(file);
  const alike = ['ts', 'tsx', 'js', 'jsx', 'mjs', 'json'].map((extension) => `${stem}.${extension}`);
  const taken = isFolder(app.root, stem) ? stem : firstFile(app.root, [to, ...alike]);
  if (taken) throw new Unsafe(`it would move to ${to}, and ${taken} exists`);
  return {
    changes: [{ kind: 'move', file, to }, create(file, ...wrapperLines(script, role, `./app-${role}`, needs))],
    notes: [`Your ${role} is now ${to}, unchanged. What it does for a page, it does for all of that page's formats.`],
  };
}

export async function planMiddleware(app: App): Promise<Step> {
  const needs = needsOf(await matcherFacts(app));
  const roles = app.next[0] >= 16 ? ['proxy', 'middleware'] : ['middleware'];
  const [existing, second] = roles.flatMap((role) => {
    const file = conventionFile(app, app.base + role);
    return file ? [{ role, file }] : [];
  });
  if (!existing) {
    const lines = [IMPORT, '', 'export default createMiddleware();', '', ...configLines(needs)];
    // A proxy runs on Node, which OpenNext for Cloudflare supports only as an experiment.
    const role = isForWorkers(app.root) ? 'middleware' : roles[0];
    return { changes: [create(newFile(app, app.base + role), ...lines)] };
  }
  return orByHand(existing.file, byHand(needs), () => {
    if (second) throw new Unsafe(`${second.file} exists too, and Next takes only one of them`);
    return compose(app, existing.role, new Script(app.root, existing.file), needs);
  });
}
