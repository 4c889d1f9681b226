import { mkdir, writeFile } from 'node:fs/promises';
import path from 'node:path';
import type { Coding } from '../http/encoding.js';
import type { StoreFiles } from '../store/files.js';
import { bodyFile } from '../store/layout.js';
import { BEST, COMPRESSIONS, COMPRESSORS } from '../system/compress.js';
import { UserError } from '../system/errors.js';
import { CODING_SUFFIXES } from './suffixes.js';
import { Unexportable, type Answer, type Variant } from './types.js';

/** What the file system says of a name that is too long, or that another variant has taken. */
const BAD_NAME = ['EEXIST', 'EISDIR', 'ENOTDIR', 'ENAMETOOLONG'];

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

/** Writes each variant under `folder` once, with its precompressed copies. */
export async function writeVariants(folder: string, store: StoreFiles, answers: Answer[]): Promise<void> {
  if (answers.some(hasBadName)) throw new Unexportable('its file name cannot be used');
  for (const variant of new Map(answers.map((answer) => [answer.file, answer])).values()) {
    const file = path.join(folder, variant.file);
    const read = (coding: Coding): Buffer | undefined =>
      variant.stored && store.read(bodyFile(variant.stored.hash, coding));
    const plain = variant.body ?? read('identity');
    if (!plain)
      throw new UserError(`${store.location} has lost the body of ${variant.file}. Run \`next build\` again.`);
    await create(file, plain);
    for (const coding of variant.compressed ? COMPRESSIONS : []) {
      const encoded = read(coding) ?? (await COMPRESSORS[coding](plain, BEST[coding]));
      await create(file + CODING_SUFFIXES[coding], encoded);
    }
  }
}
