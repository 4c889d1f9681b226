import path from 'node:path';
import Watchpack from 'watchpack';
import { localImports } from '../../config/evaluate.js';
import { configFiles } from '../../config/load.js';
import type { Observer } from '../../content/source/discover.js';
import { ContentError } from '../../input/problems.js';
import type { Manifest } from '../../store/types.js';
import { messageOf } from '../../system/errors.js';
import { isFile } from '../../system/files.js';
import { compileObserved, logToConsole, type CompileOptions } from '../compile.js';
import { tidyProblems } from '../report.js';
import { publishFailure } from './failure.js';

/** The debounce time. Saving a file or checking out a branch causes a burst of events. */
const SETTLE_MS = 40;

export interface Watching {
  /** The manifest of the latest compile. */
  readonly manifest: Manifest;
  close(): void;
}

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

/** Compiles now and after every change. Bad content or config becomes the manifest's `error`, and is not thrown. */
export async function watch(given: CompileOptions): Promise<Watching> {
  const { log = logToConsole } = given;
  const root = path.resolve(given.root);
  const watchpack = new Watchpack({ depth: 0, persistent: false });
  /** What the last compile read. Of a folder that is `names`, it read no file. */
  let watched = new Map<string, 'content' | 'names'>();
  let manifest: Manifest | undefined;
  let warned: string[] = [];
  let isClosed = false;

  async function compile(options: CompileOptions): Promise<void> {
    const [startTime, read] = [Date.now(), new Map<string, 'content' | 'names'>()];
    const folder: Observer['folder'] = (dir, only) => read.get(dir) === 'content' || read.set(dir, only ?? 'content');
    const observer = { folder, file: (file: string) => folder(file, 'names') };
    try {
      observeConfig(root, observer);
      const result = await compileObserved(options, observer);
      if (manifest?.error) log('The content compiles again.');
      for (const warning of result.warnings) if (!warned.includes(warning)) log(warning);
      [manifest, warned] = [result.manifest, result.warnings];
    } catch (error) {
      const report = reportOf(error, root);
      if (report !== manifest?.error) log(report);
      manifest = publishFailure(options, report);
    }
    watched = read;
    if (!isClosed) watchpack.watch([...read.keys()], { startTime });
  }

  let queue = compile({ ...given, root });
  let latest: NodeJS.Timeout | undefined;
  function onChange(file: string, kind?: string): void {
    // Editors keep hidden swap files and backups beside a file.
    const isVisible = !/^\.|~$/.test(path.basename(file));
    const isRead = kind !== 'change' || watched.get(path.dirname(file)) === 'content';
    if (!watched.has(file) && !(isVisible && isRead)) return;
    const timer = setTimeout(() => {
      // Load the config again, since it may be what changed.
      const recompile = (): unknown => latest === timer && !isClosed && compile({ ...given, root, config: undefined });
      queue = queue.then(async () => void (await recompile())).catch((error) => log(messageOf(error)));
    }, SETTLE_MS).unref();
    latest = timer;
  }
  watchpack.on('change', (file, _time, _why, kind) => onChange(file, kind)).on('remove', (file) => onChange(file));
  watchpack.on('error', (error) => log(`A folder cannot be watched: ${messageOf(error)}`));
  await queue;
  return {
    get manifest() {
      return manifest!;
    },
    close() {
      isClosed = true;
      watchpack.close();
    },
  };
}
