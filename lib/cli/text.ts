export function count(amount: number, noun: string): string {
  return `${amount.toLocaleString('en')} ${noun}${amount === 1 ? '' : 's'}`;
}

const MAX_LISTED = 20;

export function listReasons(pages: { path: string; reason: string }[]): string[] {
  const lines = pages.slice(0, MAX_LISTED).map(({ path, reason }) => `  ${path}: ${reason}`);
  return pages.length > MAX_LISTED ? [...lines, `  and ${pages.length - MAX_LISTED} more`] : lines;
}

/** Escapes control characters, because a report quotes what a server sent. */
export function printable(line: string): string {
  return line.replace(/\p{Cc}/gu, (char) => `\\x${char.charCodeAt(0).toString(16).padStart(2, '0')}`);
}
