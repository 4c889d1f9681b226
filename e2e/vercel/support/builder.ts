import { readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { copyCheckout, linkModules, npmInstall } from '../../apps/support/install';
import { once } from '../../support/once';
import { run } from '../../support/process';
import { scratch } from '../../support/scratch';
import { CHECKOUT } from '../../support/site';

const BUILDER = { '@vercel/next': '30.0.0', '@vercel/build-utils': '15.4.0' };

export const HOST = 'starter.example';

/** What Vercel sets by itself. There is no `SITE_URL`. */
export const VERCEL_ENV = { VERCEL: '1', NOW_BUILDER: '1', VERCEL_PROJECT_PRODUCTION_URL: HOST };

export const PREVIEW_HOST = 'starter-abc123.example';
export const PREVIEW_ENV = { VERCEL_ENV: 'preview', VERCEL_URL: PREVIEW_HOST };

export interface Route {
  src?: string;
  dest?: string;
  handle?: string;
  headers?: Record<string, string>;
  has?: { key: string }[];
  missing?: { key: string }[];
  middlewarePath?: string;
}

export interface Output {
  type: 'Lambda' | 'EdgeFunction' | 'Prerender' | 'FileFsRef';
  initialHeaders?: Record<string, string>;
  environment?: Record<string, string>;
  /** For a function: the folder that holds its files alone, and the one to load. */
  dir: string;
  entry: string;
  streams?: boolean;
  /** For a prerendered page: the file with its HTML. */
  html?: string;
  /** For a format of a static page: its file. */
  file?: string;
}

export interface Deployment {
  routes: Route[];
  outputs: Record<string, Output>;
  log: string;
}

async function forkStarter(fork: string): Promise<void> {
  await copyCheckout(fork);
  await linkModules(CHECKOUT, fork);
}

interface Project {
  /** Puts the app in a folder. Default: a fork of the starter. */
  create?(dir: string): Promise<void>;
  prepare?(dir: string): void;
  env?: object;
}

/** Builds an app as Vercel would, then deletes it: only what the builder returned is left. */
export async function deploy(name: string, { create = forkStarter, prepare, env }: Project): Promise<Deployment> {
  const builder = await once('vercel-builder', (dir) => npmInstall(dir, BUILDER));
  const out = await once(`vercel-${name}`, async (to) => {
    const fork = scratch(`vercel-${name}-fork`);
    rmSync(fork, { recursive: true, force: true });
    await create(fork);
    prepare?.(fork);
    const script = path.join(import.meta.dirname, 'run-builder.mjs');
    const log = await run(process.execPath, [script, builder, fork, to], { cwd: fork, env: { ...VERCEL_ENV, ...env } });
    writeFileSync(path.join(to, 'log'), log);
    rmSync(fork, { recursive: true });
  });
  const [result, log] = ['result.json', 'log'].map((file) => readFileSync(path.join(out, file), 'utf8'));
  return { ...JSON.parse(result), log };
}

export function middlewareOf({ routes, outputs }: Deployment): Output {
  return outputs[routes.find((route) => route.middlewarePath)!.middlewarePath!.replace(/^\//, '')];
}

export function filesOf({ dir }: Output): string[] {
  const names = readdirSync(dir, { recursive: true, encoding: 'utf8' });
  return names.filter((name) => statSync(path.join(dir, name)).isFile());
}

export function sizeOf(output: Output): number {
  return filesOf(output).reduce((sum, name) => sum + statSync(path.join(output.dir, name)).size, 0);
}
