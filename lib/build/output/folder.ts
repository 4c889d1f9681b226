import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { threadId } from 'node:worker_threads';
import { storeDir, type Mode } from '../../store/layout.js';
import { filesUnder } from '../../system/walk.js';

/** Where a file is written before it gets its name. It is outside the data, which another process may prune. */
const SCRATCH = `tmp/${process.pid}-${threadId}`;

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

/** A store's folder, with atomic writes. File names are relative, with forward slashes. */
export class StoreFolder {
  readonly dir: string;
  private readonly made = new Set<string>();

  constructor(root: string, mode: Mode) {
    this.dir = path.resolve(root, storeDir(mode));
    this.update('../.gitignore', '*\n');
    for (const name of this.list('tmp')) if (!isRunning(parseInt(path.basename(name)))) this.remove(name);
  }

  path(name: string): string {
    return path.join(this.dir, name);
  }

  read(name: string): string | undefined {
    return existsSync(this.path(name)) ? readFileSync(this.path(name), 'utf8') : undefined;
  }

  readBytes(name: string): Buffer {
    return readFileSync(this.path(name));
  }

  write(name: string, content: string | Uint8Array): void {
    writeFileSync(this.prepare(SCRATCH), content);
    renameSync(this.path(SCRATCH), this.prepare(name));
  }

  /** Leaves an unchanged file alone, since the bundler watches it. */
  update(name: string, content: string): void {
    if (this.read(name) !== content) this.write(name, content);
  }

  remove(name: string): void {
    rmSync(this.path(name), { force: true });
  }

  /** All files under a subfolder. */
  list(name: string): string[] {
    return filesUnder(this.path(name)).map((names) => [name, ...names].join('/'));
  }

  private prepare(name: string): string {
    const dir = path.dirname(this.path(name));
    if (!this.made.has(dir)) mkdirSync(dir, { recursive: true });
    this.made.add(dir);
    return this.path(name);
  }
}
