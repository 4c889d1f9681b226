import path from 'node:path';
import Watchpack from 'watchpack';
import { localImports } from '../../config/evaluate.js';
import { configFiles } from '../../config/load.js';
import type { Observer } from '../../content/source/discover.js';
import { ContentError } from '../../input/problems.js';
import type { Manifest } from '../../store/types.js';
import { messageOf } from '../../system/errors.js';
import { isFile } from '../../system/files.js';
import { compile } from '../compile.js';
import { publishFailure } from '../output/publish.js';
import { tidyProblems } from '../report.js';
import type { CompileOptions } from '../run.js';

/** The debounce time. Saving a file or checking out a branch causes a burst of events. */
const SETTLE_MS = 40;

function reportOf(error: unknown, root: string): string {
  return messageOf(error instanceof ContentError ? new ContentError(tidyProblems(error.problems, root)) : error);
}

/** The config and its imports are found before it is loaded, which may fail. */
function observeConfig(root: string, observer: Observer): void {
  const configs = configFiles(root);
  const aliases = ['tsconfig.json', 'jsconfig.json', 'package.json'].map((name) => path.join(root, name));
  for (const file of [...configs, ...aliases]) observer.file(file);
  for (const config of configs.filter(isFile)) localImports(config, observer.file);
}

/** Compiles now and after every change, and keeps `manifest` current. Bad content or config becomes its `error`. */
export async function watch(options: Omit<CompileOptions, 'config'>): Promise<{ manifest: Manifest; close(): void }> {
  const { root, log } = options;
  const watchpack = new Watchpack({ depth: 0, persistent: false });
  /** What the last compile read. Of a folder that is `names`, it read no file. */
  let watched = new Map<string, 'content' | 'names'>();
  let warned = new Set<string>();
  let isClosed = false;

  async function update(last?: Manifest): Promise<Manifest> {
    const startTime = Date.now();
    const read = new Map<string, 'content' | 'names'>();
    const said = new Set<string>();
    const folder: Observer['folder'] = (dir, only) => read.get(dir) === 'content' || read.set(dir, only ?? 'content');
    const observer = { folder, file: (file: string) => folder(file, 'names') };
    const logOnce = (line: string): void => {
      if (!warned.has(line)) log(line);
      said.add(line);
    };
    try {
      observeConfig(root, observer);
      const manifest = await compile({ ...options, observer, log: logOnce });
      if (last?.error) log('The content compiles again.');
      warned = said;
      return manifest;
    } catch (error) {
      const report = reportOf(error, root);
      if (report !== last?.error) log(report);
      return await publishFailure(options, report);
    } finally {
      watched = read;
      if (!isClosed) watchpack.watch([...read.keys()], { startTime });
    }
  }

  let queue = Promise.resolve();
  let latest: NodeJS.Timeout | undefined;
  function onChange(file: string, kind?: string): void {
    // Editors keep hidden swap files and backups beside a file.
    const isVisible = !/^\.|~$/.test(path.basename(file));
    const isRead = kind !== 'change' || watched.get(path.dirname(file)) === 'content';
    if (!watched.has(file) && !(isVisible && isRead)) return;
    const recompile = async (): Promise<void> => {
      if (latest === timer && !isClosed) watching.manifest = await update(watching.manifest);
    };
    const timer = setTimeout(() => {
      queue = queue.then(recompile).catch((error) => log(messageOf(error)));
    }, SETTLE_MS);
    latest = timer.unref();
  }
  watchpack.on('change', (file, _time, _why, kind) => onChange(file, kind)).on('remove', (file) => onChange(file));
  watchpack.on('error', (error) => log(`A folder cannot be watched: ${messageOf(error)}`));
  const close = (): void => {
    isClosed = true;
    watchpack.close();
  };
  const watching = { manifest: await update(), close };
  return watching;
}
