import { withApp } from '../build/app/serve.js';
import { openAccepted } from '../check/accepted.js';
import { checkApp } from '../check/app/index.js';
import { pagesUnder, sitemapPaths } from '../check/app/pages.js';
import type { CheckReport } from '../check/app/report.js';
import { launchBrowser } from '../check/browser/launch.js';
import { decode } from '../check/compare/urls.js';
import { openBuiltStore } from '../store/read.js';
import { UserError } from '../system/errors.js';
import { printCheck } from './check-report.js';
import { defineCommand } from './command.js';
import { ACCEPTED_OPTIONS, HEADER_OPTION, JSON_OPTION, parseHeaders, parseHttpUrl } from './request-options.js';

const PROGRESS_EVERY = 100;

export const command = defineCommand({
  options: {
    url: { type: 'string', value: 'origin', help: 'Check this running server. Default: start the production build' },
    path: { type: 'string', value: 'prefix', help: 'Check only the pages at or under this path' },
    browser: { type: 'boolean', help: "Also compare each page with what Chromium shows. Needs the app's Playwright" },
    header: HEADER_OPTION,
    ...ACCEPTED_OPTIONS,
    json: JSON_OPTION,
  },
  async run({ options, cwd, print, note }) {
    const headers = parseHeaders(options.header);
    const running = options.url === undefined ? undefined : parseHttpUrl(options.url).origin;
    const under = '/' + decode(options.path ?? '').replace(/^\/+|\/+$/g, '');
    const accepted = openAccepted('check', cwd, options.accepted, options['update-accepted']);
    const store = await openBuiltStore(cwd);
    const browser = options.browser ? await launchBrowser(cwd) : undefined;
    const check = async (origin: string): Promise<CheckReport> => {
      const entries = pagesUnder(store, under, await sitemapPaths(store, { origin, headers }));
      const onProgress = (done: number): void => {
        if (done % PROGRESS_EVERY === 0) note(`Checked ${done} of ${entries.length} pages`);
      };
      return checkApp(store, { origin, headers }, entries, { browser, onProgress, isAccepted: accepted?.has });
    };
    const report = await (running ? check(running) : withApp(cwd, check)).finally(() => browser?.close());
    if (accepted) note(accepted.close(report.pages.flatMap(({ url, reason }) => (reason ? [] : url))));
    if (options.json) print(JSON.stringify(report, null, 2));
    else printCheck(report).forEach((line) => print(line));
    if (report.summary.skipped === report.summary.pages) {
      throw new UserError('The server refused every page, so nothing was checked. Pass its guard with --header.');
    }
    return report.ok ? 0 : 1;
  },
});
