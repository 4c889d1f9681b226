// Reads a folder of Vercel's Build Output API into the shape that its builder returns without the adapter.
import { existsSync, lstatSync, readdirSync, readFileSync, realpathSync } from 'node:fs';
import path from 'node:path';

const readJson = (file) => JSON.parse(readFileSync(file, 'utf8'));
const fileAt = (fsPath) => ({ fsPath, mode: lstatSync(fsPath).mode });

/** A function's files are those in its folder, and those of the app that `filePathMap` names. */
function readFunction(dir, workPath) {
  const { filePathMap = {}, ...config } = readJson(path.join(dir, '.vc-config.json'));
  const own = readdirSync(dir, { recursive: true }).filter((name) => lstatSync(path.join(dir, name)).isFile());
  const files = [
    ...Object.entries(filePathMap).map(([name, source]) => [name, fileAt(path.join(workPath, source))]),
    ...own.map((name) => [name, fileAt(path.join(dir, name))]),
  ];
  return { ...config, type: config.runtime === 'edge' ? 'EdgeFunction' : 'Lambda', files: Object.fromEntries(files) };
}

function functionsUnder(dir) {
  return readdirSync(dir, { withFileTypes: true }).flatMap((entry) => {
    const file = path.join(dir, entry.name);
    return entry.name.endsWith('.func') ? file : entry.isDirectory() ? functionsUnder(file) : [];
  });
}

export function readBuildOutput(dir, workPath) {
  const functions = path.join(dir, 'functions');
  const read = new Map();
  const output = {};
  for (const folder of functionsUnder(functions)) {
    const real = realpathSync(folder);
    if (!read.has(real)) read.set(real, readFunction(real, workPath));
    const stem = folder.slice(0, -'.func'.length);
    const prerender = existsSync(`${stem}.prerender-config.json`) && readJson(`${stem}.prerender-config.json`);
    const fallback = prerender.fallback && fileAt(path.join(path.dirname(stem), prerender.fallback));
    output[path.relative(functions, stem)] = prerender
      ? { ...prerender, type: 'Prerender', lambda: read.get(real), fallback }
      : read.get(real);
  }
  const files = path.join(dir, 'static');
  for (const name of readdirSync(files, { recursive: true }))
    if (name.startsWith('_next/') && lstatSync(path.join(files, name)).isFile())
      output[name] = { type: 'FileFsRef', ...fileAt(path.join(files, name)) };
  return { routes: readJson(path.join(dir, 'config.json')).routes, output };
}
