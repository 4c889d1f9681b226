import { existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { scratch } from './scratch';

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}

/** Waits until no other worker holds `file`. A lock whose worker has ended is taken over. */
async function lock(file: string): Promise<void> {
  mkdirSync(path.dirname(file), { recursive: true });
  for (;;) {
    try {
      return writeFileSync(file, String(process.pid), { flag: 'wx' });
    } catch {
      await sleep(200);
      const holder = Number(await readFile(file, 'utf8').catch(() => ''));
      if (holder && !isRunning(holder)) rmSync(file, { force: true });
    }
  }
}

/** Whether `once` has finished making the folder `name`. */
export function isMade(name: string): boolean {
  return existsSync(`${scratch(name)}.done`);
}

/** Makes a folder in the scratch space once for the whole run, though Playwright starts a new worker after a failure. */
export async function once(name: string, make: (dir: string) => Promise<unknown>): Promise<string> {
  const dir = scratch(name);
  if (isMade(name)) return dir;
  await lock(`${dir}.lock`);
  try {
    if (isMade(name)) return dir;
    rmSync(dir, { recursive: true, force: true });
    mkdirSync(dir, { recursive: true });
    await make(dir);
    writeFileSync(`${dir}.done`, '');
    return dir;
  } finally {
    rmSync(`${dir}.lock`);
  }
}
