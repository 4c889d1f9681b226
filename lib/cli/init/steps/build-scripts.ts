/** package.json's scripts, by name. */
export type Scripts = Record<string, string>;

export interface Wiring {
  runsPostScripts: boolean;
  /** Whether a command may move or copy the build, so that `postbuild` must run before it. */
  movesBuild(command: string): boolean;
}

export const COMMAND = 'next-negotiate postbuild';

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

/** A command line that no package manager runs, with the step after its `next build` if it has one. */
export function withStep(line: string): string {
  return NEXT_BUILD.test(line) && !OURS.test(line) ? afterNextBuild(line) : line;
}

/** The scripts to set so that `postbuild` runs whenever `entry` does. There are none if it does already. */
export function wire(scripts: Scripts, entry: string, { runsPostScripts, movesBuild }: Wiring): Scripts {
  const reached = reachedFrom(scripts, entry, runsPostScripts);
  if (reached.some((name) => OURS.test(scripts[name]!))) return {};
  const post = `post${entry}`;
  const host = reached.find((name) => NEXT_BUILD.test(scripts[name]!));
  if (host) {
    const script = scripts[host]!;
    const { index, 0: build } = NEXT_BUILD.exec(script)!;
    const [before, after] = [script.slice(0, index), script.slice(index + build.length)];
    const later = [after, ...reached.filter((name) => name !== host && name !== post).map((name) => scripts[name]!)];
    const needsPlace = later.some((each) => each.trim() !== '' && movesBuild(each)) || /\s--\s+$/.test(before);
    const cannotFollow = !runsPostScripts && !isChain(scripts[entry]!);
    const isPiped = /^\s*\|(?!\|)/.test(after);
    if ((needsPlace || cannotFollow) && !isPiped) return { [host]: afterNextBuild(script) };
  }
  if (!runsPostScripts) return { [entry]: `${scripts[entry]!.replace(/[\s;]+$/, '')} && ${COMMAND}` };
  const existing = scripts[post]?.trim();
  if (!existing) return { [post]: COMMAND };
  // Ours goes last if possible, so that it sees a sitemap or feed that the app's own script writes.
  return {
    [post]: isChain(existing) && !movesBuild(existing) ? `${existing} && ${COMMAND}` : `${COMMAND} && ${existing}`,
  };
}
