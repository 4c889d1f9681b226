import { isUtf8 } from 'node:buffer';
import { fail } from './fail.js';

const BYTE_ORDER_MARKS: Record<string, string> = { fffe: 'utf-16le', feff: 'utf-16be' };

/** Text with LF line ends, no byte-order mark and no DOS end-of-file mark. */
export function cleanText(text: string): string {
  const clean = text.replace(/^\uFEFF+/, '').replace(/\r\r\n|\r\n?/g, '\n');
  return clean.endsWith('\x1a') ? clean.slice(0, -1) : clean;
}

/** Reads UTF-8, or what a byte-order mark says. Any other encoding is an error, since a guess may misread it. */
export function decodeText(bytes: Buffer, file: string): string {
  const encoding = BYTE_ORDER_MARKS[bytes.toString('hex', 0, 2)] ?? 'utf-8';
  const text = cleanText(new TextDecoder(encoding).decode(bytes));
  // U+FFFD stands for a bad byte, unless the file really holds that character.
  const fault = text.search(encoding !== 'utf-8' || isUtf8(bytes) ? /\0/ : /[\0\uFFFD]/);
  if (fault < 0) return text;
  const from = text.includes('\0') ? 'UTF-16LE' : 'WINDOWS-1252';
  const name = `'${file.replaceAll("'", "'\\''")}'`;
  const command = `iconv -f ${from} -t UTF-8 ${name} > ${name}.utf8 && mv ${name}.utf8 ${name}`;
  const fix = `Save it as UTF-8. If it is in ${from}, run: ${command}`;
  return fail(file, text.slice(0, fault).split('\n').length, 'This file is not UTF-8 text.', fix);
}
