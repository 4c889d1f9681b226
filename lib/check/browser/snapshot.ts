import type { Browser, Page } from '@playwright/test';
import type { Selectors } from '../../html/index.js';
import type { Server } from '../app/server.js';
import { MARK, readFacts, type Fact } from './accessibility.js';
import { markFacts, type Marked } from './in-page/facts.js';
import { findContent } from './in-page/content.js';
import { findUnnamedIcons, type IconGroup } from './in-page/icons.js';
import { openPanels } from './in-page/panels.js';
import { readText, type TextRun } from './in-page/text.js';
import { routeRequests } from './network.js';

const VIEWPORT = { width: 1280, height: 800 };
const LOAD_TIMEOUT_MS = 30_000;
/** A page that polls is never idle, and is read as it is after this long. */
const IDLE_TIMEOUT_MS = 5_000;
/** For the whole visit, so that a script in an endless loop cannot stop the check. */
const VISIT_TIMEOUT_MS = 90_000;

/** What Chromium shows of one page. */
export interface Snapshot {
  runs: TextRun[];
  icons: IconGroup[];
  facts: (Fact | undefined)[];
}

/** What all visits of one run share. */
export interface Visitor {
  browser: Browser;
  server: Server;
  selectors: Selectors;
}

/** Runs in the page. It lets React hydrate, and gives content that waits until it is in view its turn. */
async function scrollThrough(): Promise<void> {
  const idle = (): Promise<unknown> => new Promise((resolve) => requestIdleCallback(resolve, { timeout: 5000 }));
  await idle();
  for (let step = 1; step <= 50 && (step - 1) * innerHeight < document.documentElement.scrollHeight; step++) {
    scrollTo({ top: step * innerHeight, behavior: 'instant' });
    await new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve)));
  }
  scrollTo({ top: 0, behavior: 'instant' });
  await idle();
}

async function readPage(page: Page, url: URL, visitor: Visitor, loadsScripts: boolean): Promise<Snapshot> {
  await routeRequests(page, visitor.server, url, loadsScripts);
  const response = await page.goto(visitor.server.origin + url.pathname + url.search, { timeout: LOAD_TIMEOUT_MS });
  if (!response?.ok()) throw new Error(`the server answered ${response?.status()}`);
  if (loadsScripts) {
    await page.waitForLoadState('networkidle', { timeout: IDLE_TIMEOUT_MS }).catch(() => undefined);
    await page.evaluate(scrollThrough);
  }
  // One expression, so that the page's scripts cannot run between the steps.
  const { runs, icons, marked } = await page.evaluate<Omit<Snapshot, 'facts'> & { marked: Marked[] }>(`(() => {
    const panels = (${openPanels})();
    const content = (${findContent})(${JSON.stringify(visitor.selectors)});
    const [runs, icons] = [(${readText})(content, panels), (${findUnnamedIcons})(content)];
    return { runs, icons, marked: (${markFacts})(content, '${MARK}') };
  })()`);
  const facts = await readFacts(page, marked);
  for (const [at, fact] of facts.entries())
    if (fact?.marker) runs.push({ text: fact.marker, kind: 'optional', block: -1 - at });
  return { runs, icons, facts };
}

/** Opens a page with no cookies or storage from any other, and reads what it shows. */
async function takeSnapshot(visitor: Visitor, url: URL, locale: string, loadsScripts: boolean): Promise<Snapshot> {
  const context = await visitor.browser.newContext({
    viewport: VIEWPORT,
    extraHTTPHeaders: { 'accept-language': locale },
    serviceWorkers: 'block',
    acceptDownloads: false,
  });
  const timer = setTimeout(() => void context.close({ reason: 'the page did not finish in time' }), VISIT_TIMEOUT_MS);
  try {
    return await readPage(await context.newPage(), url, visitor, loadsScripts);
  } finally {
    clearTimeout(timer);
    await context.close();
  }
}

/** What a page shows without its script files, and with them. */
export async function takeSnapshots(visitor: Visitor, url: URL, locale: string): Promise<[Snapshot, Snapshot]> {
  return [await takeSnapshot(visitor, url, locale, false), await takeSnapshot(visitor, url, locale, true)];
}
