import { existsSync, readdirSync } from 'node:fs';
import path from 'node:path';

function hasInstrumentation(root: string): boolean {
  return [root, path.join(root, 'src')].some(
    (dir) => existsSync(dir) && readdirSync(dir).some((name) => name.startsWith('instrumentation.')),
  );
}

/**
 * Whether the server that this build is for may run the response hook. If a server has it after all, it compresses each
 * body on first use.
 */
export function mayHaveHook(root: string, isForVercel: boolean, env: Record<string, string | undefined>): boolean {
  // OpenNext sets both variables for the build. Some Dockerfiles set the first, for a server that does have the hook.
  const isForOpenNext = Boolean(env.NEXT_PRIVATE_STANDALONE && env.NEXT_PRIVATE_OUTPUT_TRACE_ROOT);
  const isOff = (env.NEGOTIATE_HOOK ?? (env.AWS_APP_ID && 'off')) === 'off';
  return !isForVercel && !isForOpenNext && !isOff && hasInstrumentation(root);
}
