import { createTwoFilesPatch, FILE_HEADERS_ONLY } from 'diff';
import type { App } from './app.js';
import { packageManagerOf } from './facts/package-manager.js';
import type { Change, Todo } from './step.js';

const INSTALL = 'package.json does not list next-negotiate. Install it before you build.';

export function paragraphs(texts: string[]): string[] {
  return texts.flatMap((text) => ['', text]);
}

export function shapeLine(app: App): string {
  const routers = [app.appDir && `App Router in ${app.appDir}/`, app.pagesDir && `Pages Router in ${app.pagesDir}/`];
  return [`Next.js ${app.next[0]}`, app.typescript ? 'TypeScript' : 'JavaScript', ...routers.filter(Boolean)].join(
    ', ',
  );
}

export function changeLine(change: Change): string {
  return `  ${change.kind.padEnd(6)}  ${change.file}${change.kind === 'move' ? ` -> ${change.to}` : ''}`;
}

/** A change as `git diff` shows it. */
export function diffOf(change: Change): string {
  const { file } = change;
  if (change.kind === 'move')
    return `diff --git a/${file} b/${change.to}\nrename from ${file}\nrename to ${change.to}\n`;
  const [from, before] = 'before' in change ? [`a/${file}`, change.before] : ['/dev/null', ''];
  const [to, text] = 'text' in change ? [`b/${file}`, change.text] : ['/dev/null', ''];
  const options = { context: 3, headerOptions: FILE_HEADERS_ONLY };
  return `diff --git a/${file} b/${file}\n${createTwoFilesPatch(from, to, before, text, undefined, undefined, options)}`;
}

function trial(app: App): string {
  const { name } = packageManagerOf(app.root);
  const start = app.scripts.dev ? `${name} run dev` : 'npx next dev';
  const port = /(?:\s-p|--port|\bPORT)[ =]?(\d+)/.exec(app.scripts.dev ?? '')?.[1] ?? '3000';
  const url = `http://localhost:${port}${app.settings.text('basePath') || '/'}`;
  // Double quotes are the ones that every shell takes.
  return `With the app running (${start}), this shows the home page in markdown:\n\n  curl -L -H "Accept: text/markdown" ${url}`;
}

/** The closing advice. It suggests a `curl` command only if no manual edits remain. */
export function adviceFor(app: App, todos: Todo[]): string[] {
  return [...(app.packages.includes('next-negotiate') ? [] : [INSTALL]), ...(todos.length > 0 ? [] : [trial(app)])];
}

export function todoLines(todos: Todo[], command: string): string[] {
  const texts = todos.map(({ file, reason, lines }) =>
    [`${file} was left as it is: ${reason}. It needs:`, '', ...lines.map((line) => line && `  ${line}`)].join('\n'),
  );
  return paragraphs(
    texts.length > 0 ? [...texts, `Make those edits, then run \`next-negotiate ${command}\` again.`] : [],
  );
}
