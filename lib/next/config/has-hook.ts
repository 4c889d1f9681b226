import { existsSync, readdirSync } from 'node:fs';
import path from 'node:path';
import type { Host } from './host.cjs';

/**
 * Whether the server that this build is for may run the response hook. If a server has it after all, it compresses each
 * body on first use.
 */
export function mayHaveHook(root: string, host: Host): boolean {
  const hasInstrumentation = (dir: string): boolean =>
    existsSync(dir) && readdirSync(dir).some((name) => name.startsWith('instrumentation.'));
  return host.mayHaveHook && [root, path.join(root, 'src')].some(hasInstrumentation);
}
