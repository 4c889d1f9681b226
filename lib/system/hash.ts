import { createHash } from 'node:crypto';

export function hashOf(content: string | Uint8Array): string {
  return createHash('sha256').update(content).digest('hex').slice(0, 24);
}

/** Hashes any value. A function is hashed by its source text. */
export function hashOfValue(value: unknown): string {
  return hashOf(JSON.stringify([value], (_key, item) => (typeof item === 'function' ? String(item) : item)));
}
