import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { READER_MARK } from '../../store/layout.js';
import { relativePath } from '../../system/files.js';
import { filesUnder } from '../../system/walk.js';

// Next lists the files that each route needs in a trace. Hosts and standalone output copy those, and no others.

function tracesOfRoutes(dist: string): string[] {
  return ['app', 'pages']
    .map((router) => path.join(dist, 'server', router))
    .flatMap((dir) =>
      filesUnder(dir, { skip: (name) => name.endsWith('.segments') }).map((names) => path.join(dir, ...names)),
    )
    .filter((file) => file.endsWith('.nft.json'));
}

/** Whether any of a route's own code can open the store. */
function readsStore(dist: string, trace: string, traced: string[], known: Map<string, boolean>): boolean {
  return [path.basename(trace, '.nft.json'), ...traced]
    .filter((name) => name.endsWith('.js'))
    .map((name) => path.resolve(path.dirname(trace), name))
    .filter((file) => file.startsWith(dist))
    .some((file) => {
      if (!known.has(file)) known.set(file, existsSync(file) && readFileSync(file).includes(READER_MARK));
      return known.get(file);
    });
}

/** Adds files of `dir` to the trace of each route that can read the store, and takes the `removed` ones out. */
export function updateTraces(dist: string, dir: string, added: string[], removed: string[]): void {
  if (added.length + removed.length === 0) return;
  const known = new Map<string, boolean>();
  for (const file of tracesOfRoutes(dist)) {
    const trace = JSON.parse(readFileSync(file, 'utf8')) as { files: string[] };
    if (!readsStore(dist, file, trace.files, known)) continue;
    const prefix = relativePath(path.dirname(file), dir);
    // Our files go last, because Turbopack's other lists refer to files by position.
    const files = new Set([...trace.files, ...added.map((name) => `${prefix}/${name}`)]);
    for (const name of removed) files.delete(`${prefix}/${name}`);
    writeFileSync(file, JSON.stringify({ ...trace, files: [...files] }));
  }
}
