import path from 'node:path';
import type { ObjectExpression } from '@babel/types';
import type { Need } from '../../../build/middleware/matcher.js';
import { isForWorkers } from '../../../build/output/inline.js';
import { propertyOf, exportsOf, isLiteral, literalValue, propertyValue, type Export } from '../../../input/syntax.js';
import { entriesOf } from '../../../routing/scope.js';
import type { Matcher } from '../../../store/types.js';
import type { App } from '../app.js';
import { Unsafe, type Editor } from '../editor.js';
import type { Plan } from '../plan.js';
import { estimateNeeds, matcherCode, upgradeMatcher } from './matcher.js';

const ENTRY = 'next-negotiate/middleware';
const IMPORT = `import { createMiddleware } from '${ENTRY}';`;

const BY_HAND = `${IMPORT}

// Your function, no longer exported, and the matcher that it had:
export default createMiddleware({ middleware: yourFunction, matcher: yourMatcher, runOnce: true });

// Write your matcher's entries out here too, before these. If it had none, leave \`config\` out.`;

/** Next reads these exports statically, so they must be copied and cannot be re-exported. */
const STATIC = ['config', 'runtime', 'preferredRegion', 'maxDuration'];

/** One of the old file's settings. A middleware with no matcher ran on every request, and still does. */
function settingCode(script: Editor, { name, value }: Export, needs: Need[]): string {
  if (!value || !isLiteral(value) || (name === 'config' && value.type !== 'ObjectExpression'))
    throw new Unsafe(`its \`${name}\` export is not a plain literal`);
  if (name !== 'config') return `export const ${name} = ${script.source(value)};`;
  const properties = (value as ObjectExpression).properties.map((property) => {
    const matcher = propertyValue(property, 'matcher');
    const entries = matcher && entriesOf(literalValue(matcher) as Matcher);
    return `  ${entries ? `matcher: ${matcherCode(entries, needs)}` : script.source(property)},`;
  });
  return ['export const config = {', ...properties, '};'].join('\n');
}

function wrapperCode(script: Editor, role: string, needs: Need[]): string {
  const exports = exportsOf(script.program);
  const has = (wanted: string): boolean => exports.some(({ name }) => name === wanted);
  if (has('*')) throw new Unsafe('`export *` hides what it exports');
  if (!has(role) && !has('default')) throw new Unsafe(`it has no default export, and none named \`${role}\``);
  const settings = exports.filter(({ name }) => STATIC.includes(name));
  const matches = propertyOf(settings.find(({ name }) => name === 'config')?.value, 'matcher') !== undefined;
  // Next takes the named export first.
  const named = [...(has(role) ? [`${role} as appMiddleware`] : []), ...(matches ? ['config as appConfig'] : [])];
  const bindings = [...(has(role) ? [] : ['appMiddleware']), ...(named.length > 0 ? [`{ ${named.join(', ')} }`] : [])];
  // Other files may import these from the old name.
  const others = exports
    .filter(({ name }) => ![...STATIC, 'default', 'middleware', 'proxy'].includes(name))
    .map(({ name, isType }) => (isType ? `type ${name}` : name));
  const paragraphs = [
    `${IMPORT}\nimport ${bindings.join(', ')} from './app-${role}';`,
    `export default createMiddleware({ middleware: appMiddleware${matches ? ', matcher: appConfig.matcher' : ''}, runOnce: true });`,
    others.length > 0 && `export { ${others.join(', ')} } from './app-${role}';`,
    settings.map((setting) => settingCode(script, setting, needs)).join('\n'),
  ];
  return paragraphs.filter(Boolean).join('\n\n');
}

/** Wraps the app's middleware. Its file is renamed within its folder, unchanged, so that its imports still resolve. */
function compose(app: App, plan: Plan, role: string, script: Editor, needs: Need[]): void {
  const stem = `${app.base}app-${role}`;
  const to = stem + path.extname(script.file);
  const alike = ['ts', 'tsx', 'js', 'jsx', 'mjs', 'json'].map((extension) => `${stem}.${extension}`);
  const taken = app.isFolder(stem) ? stem : app.firstFile([to, ...alike]);
  if (taken) throw new Unsafe(`it would move to ${to}, and ${taken} exists`);
  const code = wrapperCode(script, role, needs);
  plan.changes.push({ file: script.file, to });
  plan.create(script.file, code);
  plan.notes.push(
    `Your ${role} is now ${to}, unchanged. What it does for a page, it does for all of that page's formats.`,
  );
}

export async function planMiddleware(app: App, plan: Plan): Promise<void> {
  const needs = await estimateNeeds(app);
  const config = `export const config = {\n  matcher: ${matcherCode([], needs)},\n};`;
  const roles = app.next >= 16 ? ['proxy', 'middleware'] : ['middleware'];
  const fileOf = (role: string): string | undefined => app.conventionFile(app.base + role);
  const [role, second] = roles.filter(fileOf);
  if (!role) {
    // A proxy runs on Node, which OpenNext for Cloudflare supports only as an experiment.
    const file = app.newFile(app.base + (isForWorkers(app.root) ? 'middleware' : roles[0]));
    return plan.create(file, IMPORT, '', 'export default createMiddleware();', '', config);
  }
  plan.edit(fileOf(role)!, `${BY_HAND}\n${config}`.split('\n'), (script) => {
    if (second) throw new Unsafe(`${fileOf(second)} exists too, and Next takes only one of them`);
    if (script.loads(ENTRY)) upgradeMatcher(script, needs);
    else compose(app, plan, role, script, needs);
  });
}
