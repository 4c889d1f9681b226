import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import type { Browser, BrowserType } from '@playwright/test';
import { messageOf, UserError } from '../../system/errors.js';

const PACKAGES = ['@playwright/test', 'playwright', 'playwright-core'];
const PROGRAMS = ['chromium', 'chromium-browser', 'google-chrome'];
const GET_A_BROWSER =
  'Run `npx playwright install --with-deps chromium`, or set CHROMIUM_PATH to a Chrome or Chromium.';

/** Chromium resolves no host, so it reaches nothing by itself. `network.ts` makes each request for it. */
const ARGS = ['--host-resolver-rules=MAP * ~NOTFOUND', '--disable-background-networking', '--disable-quic'];

function loadPlaywright(appFolder: string): BrowserType {
  const require = createRequire(path.join(appFolder, 'package.json'));
  for (const name of PACKAGES) {
    try {
      return (require(name) as { chromium: BrowserType }).chromium;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'MODULE_NOT_FOUND') throw error;
    }
  }
  throw new UserError(
    '--browser needs Playwright in this app. Run `npm install --save-dev playwright`, ' +
      'and then `npx playwright install --with-deps chromium`.',
  );
}

/** `CHROMIUM_PATH`, else the browser that Playwright installed, else one on the `PATH`. */
function findChromium(playwright: BrowserType): string {
  const { CHROMIUM_PATH: chosen, PATH: folders = '' } = process.env;
  if (chosen && !existsSync(chosen))
    throw new UserError(`CHROMIUM_PATH names ${chosen}, which does not exist. ${GET_A_BROWSER}`);
  const onPath = PROGRAMS.flatMap((name) => folders.split(path.delimiter).map((folder) => path.join(folder, name)));
  const found = chosen || [playwright.executablePath(), ...onPath].find((file) => existsSync(file));
  if (!found) throw new UserError(`--browser found no Chromium. ${GET_A_BROWSER}`);
  return found;
}

/** Starts Chromium through the Playwright that the app has installed. This library does not depend on one. */
export async function launchBrowser(appFolder: string): Promise<Browser> {
  const playwright = loadPlaywright(appFolder);
  const executablePath = findChromium(playwright);
  try {
    return await playwright.launch({ executablePath, args: ARGS });
  } catch (error) {
    throw new UserError(`${executablePath} did not start: ${messageOf(error).split('\n')[0]}\n${GET_A_BROWSER}`);
  }
}
