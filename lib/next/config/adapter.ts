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

// A host's adapter takes the build's output before `next build` ends, which is too early for the `postbuild` script.
// The config wrapper puts this adapter before it, to run that step first.

type Context = Parameters<NonNullable<NextAdapter['onBuildComplete']>>[0];

const CLI = fileURLToPath(new URL('../../cli/main.js', import.meta.url));

const loaded = (await import(pathToFileURL(process.env.NEGOTIATE_NEXT_ADAPTER!).href)) as NextAdapter & {
  default?: NextAdapter & { default?: NextAdapter };
};
const theirs = loaded.default?.default ?? loaded.default ?? loaded;

async function runPostbuild({ projectDir, distDir }: Context): Promise<void> {
  // The app that the step starts must not take itself for a part of the build.
  const env = { ...process.env, NEXT_PHASE: undefined };
  const args = [CLI, 'postbuild', '--dist-dir', distDir];
  const [code] = (await once(spawn(process.execPath, args, { cwd: projectDir, env, stdio: 'inherit' }), 'exit')) as [
    number | null,
  ];
  if (code !== 0) throw new Error('`next-negotiate postbuild` failed. It has said why above.');
}

/** Next listed each function's files before that step added to the store. */
function updateAssets({ outputs, distDir, repoRoot, config }: Context): void {
  const dir = path.join(distDir, SHIPPED_DIR);
  const assets = filesUnder(dir, { skip: (name) => name === 'encoded' || name === PACK_FILE }).map((names) => {
    const file = path.join(dir, ...names);
    const hash = createHash('sha256').update(`${config.outputHashSalt ?? ''}file:`);
    return { file, name: path.relative(repoRoot, file), hash: hash.update(readFileSync(file)).digest('hex') };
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
