import { fail } from './problems.js';

const BYTE_ORDER_MARKS: Record<string, string> = { fffe: 'utf-16le', feff: 'utf-16be' };

/** Text with LF line ends, no byte-order mark and no DOS end-of-file mark. */
export function cleanText(text: string): string {
  const clean = text.replace(/^\uFEFF+/, '').replace(/\r\r\n|\r\n?/g, '\n');
  return clean.endsWith('\x1a') ? clean.slice(0, -1) : clean;
}

function refuse(bytes: Buffer, file: string): never {
  const lossy = cleanText(String(bytes));
  const line = lossy.slice(0, lossy.search(/[\0\uFFFD]/)).split('\n').length;
  const from = bytes[0] === 0 ? 'UTF-16BE' : bytes[1] === 0 ? 'UTF-16LE' : 'WINDOWS-1252';
  if (from === 'WINDOWS-1252' && bytes.includes(0))
    fail(file, line, 'This file holds a NUL byte, so it is not text.', 'Remove that, and save the file as UTF-8.');
  const name = `'${file.replaceAll("'", "'\\''")}'`;
  const command = `iconv -f ${from} -t UTF-8 ${name} > ${name}.utf8 && mv ${name}.utf8 ${name}`;
  return fail(file, line, 'This file is not UTF-8.', `Save it as UTF-8. If it is in ${from}, run: ${command}`);
}

/** Reads UTF-8, or what a byte-order mark says. Any other encoding is an error, since a guess may misread it. */
export function decodeText(bytes: Buffer, file: string): string {
  let text: string;
  try {
    text = new TextDecoder(BYTE_ORDER_MARKS[bytes.toString('hex', 0, 2)], { fatal: true }).decode(bytes);
  } catch {
    return refuse(bytes, file);
  }
  return text.includes('\0') ? refuse(bytes, file) : cleanText(text);
}
