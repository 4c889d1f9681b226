import { watch, type FSWatcher } from 'node:fs';
import path from 'node:path';
import type { Observer } from '../../content/source/discover.js';
import { statOf } from '../../system/files.js';

interface Interest {
  watcher?: FSWatcher;
  /** `content` watches any change of a visible file, and `names` only files that are added or removed. */
  all?: 'content' | 'names';
  /** Names without their extensions, since an import may leave that out. */
  stems: Set<string>;
}

function stemOf(name: string): string {
  return name.normalize('NFC').replace(/(?<=.)\..*$/, '');
}

function matters({ all, stems }: Interest, event: string, name: string | null): boolean {
  if (name === null || stems.has(stemOf(name))) return true;
  // Editors keep hidden swap files and backups beside a file.
  if (/^\.|~$/.test(name)) return false;
  return all === 'content' || (all === 'names' && event === 'rename');
}

/**
 * Watches what one compile reads, folder by folder: Node's recursive watcher misses folders on Linux, and cannot
 * be told what to skip.
 */
export class Watchers implements Observer {
  private readonly interests = new Map<string, Interest>();
  private closed = false;

  constructor(
    private readonly onChange: () => void,
    private readonly onError: (error: unknown) => void,
  ) {}

  folder(dir: string, only?: 'names'): void {
    const interest = this.interestIn(dir);
    if (interest.all !== 'content') interest.all = only ?? 'content';
  }

  file(file: string): void {
    const dir = path.dirname(file);
    if (dir === file) return;
    if (!this.interests.has(dir) && !statOf(dir)?.isDirectory()) return this.file(dir);
    this.interestIn(dir).stems.add(stemOf(path.basename(file)));
  }

  close(): void {
    this.closed = true;
    for (const { watcher } of this.interests.values()) watcher?.close();
  }

  private interestIn(dir: string): Interest {
    const known = this.interests.get(dir);
    if (known) return known;
    // An event that bears the folder's own name may be its removal.
    const interest: Interest = { stems: new Set([stemOf(path.basename(dir))]) };
    this.interests.set(dir, interest);
    if (this.closed) return interest;
    try {
      interest.watcher = watch(dir, { persistent: false }, (event, name) => {
        if (matters(interest, event, name)) this.onChange();
      }).on('error', this.onChange);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === 'ENOENT') this.onChange();
      else this.onError(error);
    }
    return interest;
  }
}
