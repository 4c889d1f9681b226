import { spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { NextAdapter } from 'next';
import { markTakenByAdapter } from '../../build/output/ship.js';
import { PACK_FILE, SHIPPED_DIR } from '../../store/layout.js';
import { filesUnder } from '../../system/walk.js';

// A Next adapter that runs `postbuild` and then calls the host's adapter. The host's adapter takes the output before
// `next build` ends, so the `postbuild` script would run too late.

type Context = Parameters<NonNullable<NextAdapter['onBuildComplete']>>[0];

const CLI = fileURLToPath(new URL('../../cli/main.js', import.meta.url));

const loaded = (await import(pathToFileURL(process.env.NEGOTIATE_NEXT_ADAPTER!).href)) as NextAdapter & {
  default?: NextAdapter & { default?: NextAdapter };
};
const theirs = loaded.default?.default ?? loaded.default ?? loaded;

async function runPostbuild({ projectDir, distDir }: Context): Promise<void> {
  // `postbuild` starts the app, which must not think that it is still in the build phase.
  const env = { ...process.env, NEXT_PHASE: undefined };
  const args = [CLI, 'postbuild', '--dist-dir', distDir];
  const [code] = await once(spawn(process.execPath, args, { cwd: projectDir, env, stdio: 'inherit' }), 'exit');
  if (code !== 0) throw new Error('`next-negotiate postbuild` failed. It has said why above.');
}

/** A file's hash, as Next makes it. */
function assetHash({ config }: Context, file: string): string {
  return createHash('sha256')
    .update(`${config.outputHashSalt ?? ''}file:`)
    .update(readFileSync(file))
    .digest('hex');
}

/** Adds the files that `postbuild` wrote to each function's assets, which Next listed before it ran. */
function updateAssets(context: Context): void {
  const { outputs, distDir, repoRoot } = context;
  const dir = path.join(distDir, SHIPPED_DIR);
  const assets = filesUnder(dir, { skip: (name) => name === 'encoded' || name === PACK_FILE }).map((names) => {
    const file = path.join(dir, ...names);
    return { file, name: path.relative(repoRoot, file), hash: assetHash(context, file) };
  });
  for (const output of [...outputs.appPages, ...outputs.appRoutes, ...outputs.pages, ...outputs.pagesApi]) {
    if (!assets.some(({ name }) => name in output.assets)) continue;
    for (const { file, name, hash } of assets) {
      output.assets[name] = file;
      if (output.assetsHashes) output.assetsHashes[name] = hash;
    }
  }
}

const adapter: NextAdapter = {
  name: theirs.name,
  modifyConfig: theirs.modifyConfig?.bind(theirs),
  ...(theirs.onBuildComplete && {
    async onBuildComplete(context: Context): Promise<void> {
      await runPostbuild(context);
      updateAssets(context);
      markTakenByAdapter(context.distDir);
      await theirs.onBuildComplete!(context);
    },
  }),
};

export default adapter;
