import { readFileSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, extname } from 'node:path';
import { MARKDOWN_FILE } from '../../content/source/read.js';
import { ASSET_PREFIX } from '../../http/site.js';
import { encodePath } from '../../http/urls.js';
import { findFile, foldersUp, segmentsWithin } from '../../system/files.js';
import type { SiteRun } from '../site/outline.js';

/** These are made to be shown, so they may be published from anywhere in the app. */
const MEDIA: Record<string, string> = {
  '.apng': 'image/apng',
  '.avif': 'image/avif',
  '.bmp': 'image/bmp',
  '.gif': 'image/gif',
  '.ico': 'image/x-icon',
  '.jpeg': 'image/jpeg',
  '.jpg': 'image/jpeg',
  '.png': 'image/png',
  '.svg': 'image/svg+xml',
  '.webp': 'image/webp',
  '.flac': 'audio/flac',
  '.m4a': 'audio/mp4',
  '.mp3': 'audio/mpeg',
  '.ogg': 'audio/ogg',
  '.wav': 'audio/wav',
  '.mov': 'video/quicktime',
  '.mp4': 'video/mp4',
  '.webm': 'video/webm',
  '.pdf': 'application/pdf',
};

const TEXT: Record<string, string> = {
  '.csv': 'text/csv; charset=utf-8',
  '.json': 'application/json',
  '.txt': 'text/plain; charset=utf-8',
  '.vtt': 'text/vtt; charset=utf-8',
};

function isPublishable(real: string, run: SiteRun): boolean {
  // Markdown files are never published as assets, since they hold private front matter and may be drafts.
  if (MARKDOWN_FILE.test(real)) return false;
  const { folder, names } = placeOf(real, run);
  if (!folder && !(extname(real).toLowerCase() in MEDIA)) return false;
  return names !== undefined && !names.some((name) => name.startsWith('.'));
}

/** `SiteLookup.asset`. A file's real path decides whether a page may pull it into the site. */
export function storeAsset(wanted: string, run: SiteRun): string | undefined {
  const { blobs, previous, next } = run;
  run.observer?.file(wanted);
  const file = findFile(wanted);
  if (!file || !isPublishable(realpathSync(file), run)) return undefined;
  const extension = extname(file).toLowerCase();
  const contentType = MEDIA[extension] ?? TEXT[extension] ?? 'application/octet-stream';
  const compressed = extension in TEXT || extension === '.svg';
  const { size, mtimeMs, ctimeMs } = statSync(file);
  const stamp = [size, mtimeMs, ctimeMs].join();
  const cached = previous.assets[wanted];
  const isStored = cached?.stamp === stamp && blobs.has(blobs.filesOfFile(cached.stored));
  const hash = isStored ? cached.stored.hash : blobs.putFile(readFileSync(file), compressed);
  const path = `${ASSET_PREFIX}/${hash}/${basename(file).normalize('NFC')}`;
  next.assets[wanted] = { stamp, path, stored: { hash, contentType, compressed } };
  return run.basePath + encodePath(path);
}

/** The nearest content folder that holds a real path, and the names that lead there from it, or else from the app. */
export function placeOf(real: string, { folders, root }: SiteRun): { folder?: string; names?: string[] } {
  const folder = foldersUp(dirname(real)).find((dir) => folders.has(dir));
  return { folder, names: segmentsWithin(folder ?? realpathSync(root), real) };
}
