import path from 'node:path';
import { localImports } from '../../config/evaluate.js';
import { configFiles } from '../../config/load.js';
import { ContentError } from '../../input/problems.js';
import type { Manifest } from '../../store/types.js';
import { messageOf } from '../../system/errors.js';
import { isFile } from '../../system/files.js';
import { compileObserved, logToConsole, type CompileOptions } from '../compile.js';
import { tidyProblems } from '../report.js';
import { publishFailure } from './failure.js';
import { Watchers } from './watchers.js';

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

class Session implements Watching {
  manifest!: Manifest;
  private watchers?: Watchers;
  private timer?: NodeJS.Timeout;
  private queue = Promise.resolve();
  private queued = false;
  private closed = false;
  private warned = new Set<string>();
  private readonly log: (line: string) => void;

  constructor(private readonly options: CompileOptions) {
    this.log = options.log ?? logToConsole;
  }

  async start(): Promise<void> {
    this.queue = this.compile(this.options);
    await this.queue;
  }

  close(): void {
    this.closed = true;
    clearTimeout(this.timer);
    this.watchers?.close();
  }

  private schedule(): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      if (this.queued) return;
      this.queued = true;
      this.queue = this.queue.then(() => this.recompile());
    }, SETTLE_MS).unref();
  }

  private async recompile(): Promise<void> {
    this.queued = false;
    if (this.closed) return;
    // Load the config again, since it may be what changed.
    await this.compile({ ...this.options, config: undefined }).catch((error) => this.log(messageOf(error)));
  }

  private async compile(options: CompileOptions): Promise<void> {
    const stale = this.watchers;
    const faults = new Set<string>();
    this.watchers = new Watchers(
      () => this.schedule(),
      (error) => faults.add(`Some folders cannot be watched (${(error as NodeJS.ErrnoException).code}).`),
    );
    try {
      this.watchConfig(this.watchers);
      const { manifest, warnings } = await compileObserved(options, this.watchers);
      if (this.manifest?.error) this.log('The content compiles again.');
      this.manifest = manifest;
      this.warn([...warnings, ...faults]);
    } catch (error) {
      const report = reportOf(error, options.root);
      if (report !== this.manifest?.error) this.log(report);
      this.manifest = publishFailure(options, report);
    } finally {
      // The old watchers are closed last, so that no change is missed in between.
      stale?.close();
    }
  }

  /** Watches the config and its imports. Call it before loading the config, which may fail. */
  private watchConfig(watchers: Watchers): void {
    const { root } = this.options;
    const configs = configFiles(root);
    const aliases = ['tsconfig.json', 'jsconfig.json', 'package.json'].map((name) => path.join(root, name));
    for (const file of [...configs, ...aliases]) watchers.file(file);
    for (const config of configs.filter(isFile)) localImports(config, (file) => watchers.file(file));
  }

  private warn(warnings: string[]): void {
    for (const warning of warnings) if (!this.warned.has(warning)) this.log(warning);
    this.warned = new Set(warnings);
  }
}

/** Compiles now and after every change. Bad content or config becomes the manifest's `error`, and is not thrown. */
export async function watch(options: CompileOptions): Promise<Watching> {
  const session = new Session({ ...options, root: path.resolve(options.root) });
  await session.start();
  return session;
}
