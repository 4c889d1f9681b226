import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { run } from '../../run.js';

export function packageJson(next = '16.0.0') {
  return JSON.stringify({ dependencies: { next, 'next-negotiate': '*' } });
}

/** An App Router app on Next 16, unless `files` says otherwise. `undefined` leaves a file out. */
export function makeApp(files = {}) {
  const root = mkdtempSync(path.join(os.tmpdir(), 'init-'));
  onTestFinished(() => rmSync(root, { recursive: true }));
  const hasRoutes = Object.keys(files).some((name) => /^(src\/)?(app|pages)\//.test(name));
  const all = { 'package.json': packageJson(), ...(hasRoutes ? {} : { 'app/page.js': '' }), ...files };
  for (const [name, text] of Object.entries(all).filter(([, text]) => text !== undefined)) {
    mkdirSync(path.dirname(path.join(root, name)), { recursive: true });
    writeFileSync(path.join(root, name), text);
  }
  return root;
}

export function filesOf(root) {
  const names = readdirSync(root, { recursive: true }).filter((name) => statSync(path.join(root, name)).isFile());
  return Object.fromEntries(names.map((name) => [name, readFileSync(path.join(root, name), 'utf8')]));
}

export async function initIn(cwd, ...flags) {
  const lines = [];
  const print = (line) => lines.push(line);
  const status = await run(['init', ...flags], { cwd, print, note: print });
  return { status, output: lines.join('\n'), files: filesOf(cwd) };
}

/** Runs `init --yes`, and proves on the way that a second run changes nothing and that `--remove` undoes it. */
export async function init(files = {}, ...flags) {
  const root = makeApp(files);
  const before = filesOf(root);
  const first = await initIn(root, '--yes', ...flags);
  const second = await initIn(root, '--yes', ...flags);
  expect([second.status, second.files]).toEqual([first.status, first.files]);
  await initIn(root, '--yes', '--remove');
  if (!('.negotiate-init.patch' in before)) expect(filesOf(root)).toEqual(before);
  const added = Object.keys(first.files).filter((name) => !(name in before));
  return { ...first, before, added: added.sort() };
}
