import { createTwoFilesPatch, FILE_HEADERS_ONLY } from 'diff';
import type { App } from './app.js';
import { findContent } from './content.js';
import { packageManagerOf } from './facts/package-manager.js';
import { sampleUrl } from './facts/sample-page.js';
import type { Plan } from './plan.js';
import type { Change } from './step.js';

const INSTALL = 'package.json does not list next-negotiate. Install it before you build.';

function paragraphs(texts: string[]): string[] {
  return texts.flatMap((text) => ['', text]);
}

export function changeLines({ app, changes }: Plan): string[] {
  const routers = [app.appDir && `App Router in ${app.appDir}/`, app.pagesDir && `Pages Router in ${app.pagesDir}/`];
  const shape = [`Next.js ${app.next[0]}`, app.typescript ? 'TypeScript' : 'JavaScript', ...routers.filter(Boolean)];
  const line = (change: Change): string =>
    `  ${change.kind.padEnd(6)}  ${change.file}${change.kind === 'move' ? ` -> ${change.to}` : ''}`;
  return [shape.join(', '), '', ...changes.map(line)];
}

function diffOf(change: Change): string {
  if (change.kind === 'move') return `rename from ${change.file}\nrename to ${change.to}`;
  const [from, before] = change.kind === 'edit' ? [`a/${change.file}`, change.before] : ['/dev/null', ''];
  const options = { context: 3, headerOptions: FILE_HEADERS_ONLY };
  return createTwoFilesPatch(from, `b/${change.file}`, before, change.text, undefined, undefined, options).trimEnd();
}

export function diffLines({ changes, notes }: Plan): string[] {
  return paragraphs([...changes.map(diffOf), ...notes]);
}

function trial(app: App): string {
  const { name } = packageManagerOf(app.root);
  const start = app.scripts.dev ? `${name} run dev` : 'npx next dev';
  const url = sampleUrl(app, findContent(app).pages);
  // Double quotes are the ones that every shell takes.
  return `With the app running (${start}), this shows a page in markdown:\n\n  curl -L -H "Accept: text/markdown" ${url}`;
}

/** The closing advice. It suggests a `curl` command only if no manual edits remain. */
export function adviceLines({ app, notes, todos }: Plan): string[] {
  const install = app.packages.includes('next-negotiate') ? [] : [INSTALL];
  return paragraphs([...notes, ...install, ...(todos.length > 0 ? [] : [trial(app)])]);
}

export function todoLines({ todos }: Plan): string[] {
  const texts = todos.map(({ file, reason, lines }) =>
    [`${file} was left as it is: ${reason}. It needs:`, '', ...lines.map((line) => line && `  ${line}`)].join('\n'),
  );
  return paragraphs(texts.length > 0 ? [...texts, 'Make those edits, then run `next-negotiate init` again.'] : []);
}
