import { mkdir, readFile, writeFile } from 'node:fs/promises';
import path from 'node:path';
import type { Coding } from '../http/encoding.js';
import { bodyFile } from '../store/layout.js';
import { BEST, COMPRESSIONS, COMPRESSORS } from '../system/compress.js';
import { isMissing, UserError } from '../system/errors.js';
import { CODING_SUFFIXES } from './suffixes.js';
import { Unexportable, type Answer, type Variant } from './types.js';

/** What the file system says of a name that is too long, or that another variant has taken. */
const BAD_NAME = ['EEXIST', 'EISDIR', 'ENOTDIR', 'ENAMETOOLONG'];

async function fromStore(store: string, { stored }: Variant, coding: Coding): Promise<Uint8Array | undefined> {
  try {
    return stored && (await readFile(path.join(store, bodyFile(stored.hash, coding))));
  } catch (error) {
    if (isMissing(error)) return undefined;
    throw error;
  }
}

async function create(file: string, bytes: Uint8Array): Promise<void> {
  try {
    await mkdir(path.dirname(file), { recursive: true });
    await writeFile(file, bytes, { flag: 'wx' });
  } catch (error) {
    const { code = '' } = error as NodeJS.ErrnoException;
    throw BAD_NAME.includes(code) ? new Unexportable(`its file name cannot be used (${code})`) : error;
  }
}

function hasBadName({ file, format }: Variant): boolean {
  const passesForSibling =
    COMPRESSIONS.some((coding) => file.toLowerCase().endsWith(CODING_SUFFIXES[coding])) ||
    (!format && /\.dc[bz]$/.test(file));
  return passesForSibling || /\p{Cc}|(^|[\\/])\.\.([\\/]|$)/u.test(file);
}

/** Writes each variant under `folder` once, with its precompressed copies. `store` is the store's folder. */
export async function writeVariants(folder: string, store: string, answers: Answer[]): Promise<void> {
  if (answers.some(hasBadName)) throw new Unexportable('its file name cannot be used');
  for (const variant of new Map(answers.map((answer) => [answer.file, answer])).values()) {
    const file = path.join(folder, variant.file);
    const plain = variant.body ?? (await fromStore(store, variant, 'identity'));
    if (!plain) throw new UserError(`${store} has lost the body of ${variant.file}. Run \`next build\` again.`);
    await create(file, plain);
    for (const coding of variant.compressed ? COMPRESSIONS : []) {
      const encoded = (await fromStore(store, variant, coding)) ?? (await COMPRESSORS[coding](plain, BEST[coding]));
      await create(file + CODING_SUFFIXES[coding], encoded);
    }
  }
}
