// Runs Vercel's builder on an app, offline, and lays its result out on disk: node run-builder.mjs BUILDER APP OUT
import { mkdirSync, readFileSync, readlinkSync, symlinkSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { readBuildOutput } from './build-output.mjs';

const [builder, workPath, out] = process.argv.slice(2);
const { build } = createRequire(path.join(builder, 'package.json'))('@vercel/next');

// No build command is given, so the builder chooses one as it does for a new project.
const config = { zeroConfig: true, framework: 'nextjs', installCommand: '' };
const meta = { skipDownload: true };
const result = await build({ files: {}, entrypoint: 'package.json', workPath, config, meta });
// With NEXT_ENABLE_ADAPTER=1, Vercel's adapter has written the output during `next build`.
const { routes, output } = result.buildOutputPath ? readBuildOutput(result.buildOutputPath, workPath) : result;

const folders = new Map();

/** Writes a function's files, and nothing else, to a folder of its own. */
function unpack(item) {
  if (folders.has(item)) return folders.get(item);
  const dir = path.join(out, `function-${folders.size}`);
  folders.set(item, dir);
  for (const [name, file] of Object.entries(item.files)) {
    const to = path.join(dir, name);
    mkdirSync(path.dirname(to), { recursive: true });
    if ((file.mode & 0o170000) === 0o120000) symlinkSync(readlinkSync(file.fsPath), to);
    else writeFileSync(to, file.data ?? readFileSync(file.fsPath));
  }
  return dir;
}

let kept = 0;

/** Keeps a file that the CDN sends without calling a function. */
function keep({ fsPath }) {
  const file = path.join(out, `file-${kept++}${path.extname(fsPath)}`);
  writeFileSync(file, readFileSync(fsPath));
  return file;
}

const outputs = {};
for (const [name, item] of Object.entries(output)) {
  const { type, initialHeaders, environment } = item;
  const code = item.lambda ?? (item.files && item);
  const entry = code && (code.handler ?? code.entrypoint);
  outputs[name] = {
    type,
    initialHeaders,
    environment,
    entry,
    streams: code?.supportsResponseStreaming,
    dir: code && unpack(code),
    html: item.fallback?.fsPath?.endsWith('.html') ? keep(item.fallback) : undefined,
    file: name.startsWith('_next/static/negotiate/') ? keep(item) : undefined,
  };
}
writeFileSync(path.join(out, 'result.json'), JSON.stringify({ routes, outputs }, null, 2));
