import path from 'node:path';
import { readScript } from '../../../input/script.js';
import { stringOf, valuesOf } from '../../../input/syntax.js';
import type { App } from '../app.js';
import { packageManagerOf } from '../facts/package-manager.js';
import { possibleValues } from '../facts/values.js';
import type { Plan } from '../plan.js';
import { setInPackage } from './package-json.js';

/** package.json's scripts, by name. */
type Scripts = Record<string, string>;

const COMMAND = 'next-negotiate postbuild';

const OURS = /\b(next-negotiate(@\S+)?|cli\/main\.js)\s+postbuild\b/;

/** `next build` with its arguments, up to the next operator. */
const NEXT_BUILD = /\bnext\s+build\b(?:\s+(?:\d?>&\d|[^\s&|;#()"']|(?<==)(?:"[^"]*"|'[^']*'))+)*/;

/** The scripts that `name` runs, itself first: by `npm run x`, `yarn x`, `run-s x:*` and the like. */
function reachedFrom(scripts: Scripts, name: string, withPost: boolean, found = new Set<string>()): string[] {
  if (found.has(name) || scripts[name] === undefined) return [...found];
  found.add(name);
  const runs = scripts[name].matchAll(/\b(?:npm|pnpm|yarn|bun|run|run-[sp]|npm-run-all2?|node\s+--run)\s([^&|;]*)/g);
  const words = [...runs].flatMap(([, rest]) => rest!.replace(/["']/g, '').split(/\s+/));
  const isNamed = (other: string): boolean =>
    words.some((word) => (word.endsWith('*') ? other.startsWith(word.replace(/\*+$/, '')) : word === other));
  const others = Object.keys(scripts).filter((other) => isNamed(other) || (withPost && other === `post${name}`));
  for (const other of others) reachedFrom(scripts, other, withPost, found);
  return [...found];
}

/** Whether a command can be put after it with `&&`, and run exactly when all of it has succeeded. */
function isChain(script: string): boolean {
  return !/[&|;#]/.test(script.replace(/"[^"]*"|'[^']*'|&&|\d?>&\d/g, ''));
}

function afterNextBuild(script: string): string {
  const { index, 0: build } = NEXT_BUILD.exec(script)!;
  // The step starts the app, which needs what a loader such as `dotenv -e .env.live --` gave the build.
  const loader = /(?:^|[&;])\s*([^&|;]*\s--\s+)$/.exec(script.slice(0, index))?.[1] ?? '';
  const end = index + build.length;
  return `${script.slice(0, end)} && ${loader}${COMMAND}${script.slice(end)}`;
}

/** Whether a command may move or copy the build, so that `postbuild` must run before it. */
function movesBuild(app: App, command: string): boolean {
  const dist = path.posix.join(app.setting('distDir') ?? '.next', '/');
  return (
    possibleValues(app.nextConfig, app.settingNode('output')).includes('standalone') ||
    command.includes('standalone') ||
    command.split(/[\s"'=]/).some((word) => `${path.posix.normalize(word)}/`.startsWith(dist))
  );
}

/** The scripts to set so that `postbuild` runs whenever `entry` does. There are none if it does already. */
function wire(app: App, scripts: Scripts, entry: string): Scripts {
  const { runsPostScripts } = packageManagerOf(app);
  const reached = reachedFrom(scripts, entry, runsPostScripts);
  if (reached.some((name) => OURS.test(scripts[name]!))) return {};
  const post = `post${entry}`;
  const host = reached.find((name) => NEXT_BUILD.test(scripts[name]!));
  if (host) {
    const script = scripts[host]!;
    const { index, 0: build } = NEXT_BUILD.exec(script)!;
    const [before, after] = [script.slice(0, index), script.slice(index + build.length)];
    const later = [after, ...reached.filter((name) => name !== host && name !== post).map((name) => scripts[name]!)];
    const needsPlace = later.some((each) => each.trim() !== '' && movesBuild(app, each)) || /\s--\s+$/.test(before);
    const cannotFollow = !runsPostScripts && !isChain(scripts[entry]!);
    const isPiped = /^\s*\|(?!\|)/.test(after);
    if ((needsPlace || cannotFollow) && !isPiped) return { [host]: afterNextBuild(script) };
  }
  if (!runsPostScripts) return { [entry]: `${scripts[entry]!.replace(/[\s;]+$/, '')} && ${COMMAND}` };
  const existing = scripts[post]?.trim();
  if (!existing) return { [post]: COMMAND };
  // Ours goes last if possible, so that it sees a sitemap or feed that the app's own script writes.
  const canFollow = isChain(existing) && !movesBuild(app, existing);
  return { [post]: canFollow ? `${existing} && ${COMMAND}` : `${COMMAND} && ${existing}` };
}

/** Makes the step that asks the built app for its pages run after each build. */
export function planBuildScripts(app: App, plan: Plan): void {
  const changed: Scripts = app.scripts.build?.trim() ? {} : { build: 'next build' };
  // Vercel runs the second in place of the first.
  for (const entry of ['build', 'vercel-build']) {
    const scripts = { ...app.scripts, ...changed };
    if (scripts[entry]) Object.assign(changed, wire(app, scripts, entry));
  }
  const note = `After each build, \`${COMMAND}\` asks the app for its pages, converts them and lists them in llms.txt.`;
  if (Object.keys(changed).length > 0) setInPackage(plan, 'scripts', changed, note);

  // A `buildCommand` that calls `next build` directly skips package.json's scripts.
  const [node] = valuesOf(readScript(app.root, 'vercel.json')?.nodes ?? [], 'buildCommand');
  const command = stringOf(node) ?? '';
  if (!node || !NEXT_BUILD.test(command) || OURS.test(command)) return;
  const code = JSON.stringify(afterNextBuild(command));
  plan.edit('vercel.json', [`"buildCommand": ${code}`], ({ edits }) => edits.update(node.start!, node.end!, code));
}
