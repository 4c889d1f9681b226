import { readFileSync, realpathSync, statSync } from 'node:fs';
import path from 'node:path';
import { MARKDOWN_FILE } from '../../content/source/read.js';
import { ASSET_PREFIX } from '../../http/site.js';
import type { StoredFile } from '../../store/types.js';
import { foldersUp, findFile, segmentsWithin } from '../../system/files.js';
import type { Run } from '../run.js';
import { mediaTypeOf } from './media-types.js';

export interface Asset {
  /** Decoded, within the site. */
  path: string;
  stored: StoredFile;
}

/** Decides which files a page may pull into the site, by their real paths, and stores those that it does. */
export class Assets {
  private readonly known = new Map<string, Asset | undefined>();
  private readonly root: string;

  constructor(
    private readonly folders: Set<string>,
    private readonly run: Run,
  ) {
    this.root = realpathSync(run.root);
  }

  /** Markdown in the app or in a content folder. */
  isImportable(file: string): boolean {
    const real = realpathSync(file);
    return MARKDOWN_FILE.test(real) && (this.withinContent(real) ?? segmentsWithin(this.root, real)) !== undefined;
  }

  get(file: string): Asset | undefined {
    if (!this.known.has(file)) {
      const found = findFile(file);
      this.known.set(file, found && this.isPublishable(realpathSync(found)) ? this.store(found) : undefined);
    }
    return this.known.get(file);
  }

  /** The names that lead to a file from the nearest content folder. */
  private withinContent(real: string): string[] | undefined {
    const folder = foldersUp(path.dirname(real)).find((dir) => this.folders.has(dir));
    return folder === undefined ? undefined : segmentsWithin(folder, real);
  }

  private isPublishable(real: string): boolean {
    // Markdown files are never published as assets, since they hold private front matter and may be drafts.
    if (MARKDOWN_FILE.test(real)) return false;
    const segments =
      this.withinContent(real) ?? (mediaTypeOf(real).media ? segmentsWithin(this.root, real) : undefined);
    return segments !== undefined && !segments.some((name) => name.startsWith('.'));
  }

  private store(file: string): Asset {
    const { blobs, previous, next } = this.run;
    const { contentType, compressed } = mediaTypeOf(file);
    const { size, mtimeMs, ctimeMs } = statSync(file);
    const stamp = [size, mtimeMs, ctimeMs].join();
    const cached = previous.assets[file];
    const isStored = cached?.stamp === stamp && blobs.has(blobs.filesOfFile({ hash: cached.hash, compressed }));
    const hash = isStored ? cached.hash : blobs.putFile(readFileSync(file), compressed);
    next.assets[file] = { stamp, hash };
    const name = path.basename(file).normalize('NFC');
    return { path: `${ASSET_PREFIX}/${hash}/${name}`, stored: { hash, contentType, compressed } };
  }
}
