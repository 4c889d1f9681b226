import type { Problem } from '../input/problems.js';

export interface ConfigFile {
  /** Absolute. The file need not exist: the defaults are reported against its usual name. */
  file: string;
  text: string;
}

/** The line on which a nested key is written, or that of the deepest key above it that can be found. */
function lineOfKey(text: string, keys: readonly PropertyKey[]): number {
  const code = text.replace(/^[ \t]*(\/\/|\/?\*).*$/gm, '');
  let offset = Math.max(0, code.search(/export\s+default\s+(defineConfig|\{)|module\.exports/));
  for (const key of keys) {
    if (typeof key !== 'string') continue;
    const escaped = key.replace(/[.*+?^${}()|[\]\\]/g, '\\$&');
    const found = code.slice(offset).search(new RegExp(`(?<![\\w/-])${escaped}['"\`]?\\s*[:,(}]`));
    if (found >= 0) offset += found;
  }
  return code.slice(0, offset).split('\n').length;
}

export function configProblem(config: ConfigFile, keys: readonly PropertyKey[], message: string, fix: string): Problem {
  return { severity: 'error', file: config.file, line: lineOfKey(config.text, keys), message, fix };
}
