import { isTakenByAdapter } from '../build/output/ship.js';
import { precompress, type Report } from '../build/pack/index.js';
import { readNextBuild } from '../build/pack/next-build.js';
import { recordPublicPages } from '../build/prerender-record/index.js';
import { routerOf } from '../build/prerender-record/router.js';
import { onVercel } from '../next-internals/quirks.js';
import type { PrerenderRecord } from '../store/prerender-record.js';
import { openBuiltStore } from '../store/read.js';
import { UserError } from '../system/errors.js';
import { defineCommand } from './command.js';
import { accessLines, packLines, fastPathLines } from './postbuild-report.js';

export const command = defineCommand({
  options: {
    'dist-dir': { type: 'string', value: 'folder', help: "Next's `distDir`. Default: the one in next.config" },
  },
  async run({ options, cwd, print, note }) {
    const store = await openBuiltStore(cwd);
    const build = readNextBuild(cwd, options['dist-dir'] ?? store.index.routes.distDir);
    if (isTakenByAdapter(build.dist)) {
      print('Done already: this step ran during `next build`, before the adapter took the output.');
      return 0;
    }
    let packing: Promise<Report | string> | undefined;
    // This runs once: beside the recording, or with no public pages after a recording that failed.
    const pack = async (publicPages: PrerenderRecord['publicPages']): Promise<Report | string | undefined> =>
      onVercel() ? undefined : (packing ??= precompress(store, build, publicPages, note));
    const findings = await recordPublicPages(store, build, note, pack).catch((error: unknown) => {
      if (!(error instanceof UserError)) throw error;
      // The app may need something that the build lacks. That only makes requests slower, so do not fail the build.
      print(
        `Warning: the app's pages could not be fetched, so every page is decided for each request. ${error.message}\n`,
      );
    });
    if (findings?.unguarded?.length) {
      throw new UserError(
        `Anyone gets ${findings.unguarded.join(', ')}, though the app refuses the same source under another URL. ` +
          "Guard these too. If that is meant, set `guardedByLanguage: true` for the page in the config's `paths`.",
      );
    }
    const lines = findings ? accessLines(findings) : [];
    const report = await pack({});
    lines.push(...(report ? packLines(report, findings) : ['Vercel sends and compresses HTML itself.']));
    if (report && findings && store.index.precompression !== 'none')
      lines.push(...fastPathLines(store.index, routerOf(build), findings));
    for (const line of lines) print(line);
    return 0;
  },
});
