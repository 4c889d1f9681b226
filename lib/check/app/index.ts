import type { Browser } from '@playwright/test';
import pMap from 'p-map';
import { StyleSheetError, StyleSheetLoader } from '../../derive/style-sheets.js';
import type { PageSheets } from '../../html/index.js';
import { settingsFor } from '../../http/site.js';
import type { Store } from '../../store/read.js';
import { request, type RawResponse } from '../../system/client.js';
import type { IsAccepted } from '../accepted.js';
import { inspectInBrowser } from '../browser/index.js';
import { decode } from '../compare/urls.js';
import { findExpectation } from './expected.js';
import { LinkCheck } from './links.js';
import { inspectPage } from './page.js';
import type { Entry } from './pages.js';
import { error, isError, summarise, warning, type CheckReport, type Finding, type PageReport } from './report.js';
import { fetchPage, type Server } from './server.js';
import { subjectOf } from './subject.js';

interface CheckOptions {
  /** With one, each page is also compared with what it shows. */
  browser?: Browser;
  onProgress?(done: number): void;
  /** Whether a team has accepted an error, which is then left out. */
  isAccepted?: IsAccepted;
}

/** `targets` are a page's links and images. They are checked last, once the ids of every page are known. */
type Inspection = PageReport & { targets?: string[]; hasOwnLayout?: boolean };

/** Enough to keep the server busy while a page is compared. */
const CONCURRENCY = 4;
const BROWSER_CONCURRENCY = 2;
const TRIES = 3;

/**
 * Each format is made from a render of its own, and on a page with a clock those differ. So on a page in the app's own
 * layout, a difference counts only if it is the same in each of three tries.
 */
async function withRetries(inspect: () => Promise<Inspection>): Promise<Inspection> {
  const first = await inspect();
  const keyOf = ({ message, html, other }: Finding): string => JSON.stringify([message, html, other]);
  const isDifference = ({ kind }: Finding): boolean => kind === 'drift' || kind === 'browser';
  let { findings } = first;
  for (let tries = 1; first.hasOwnLayout && tries < TRIES && findings.filter(isDifference).some(isError); tries++) {
    const again = await inspect();
    const keys = new Set(again.findings.map(keyOf));
    if (again.hasOwnLayout) findings = findings.filter((finding) => !isDifference(finding) || keys.has(keyOf(finding)));
  }
  return { ...first, findings };
}

/** Checks pages as `server` serves them. */
export async function checkApp(
  store: Store,
  server: Server,
  entries: Entry[],
  { browser, onProgress, isAccepted }: CheckOptions = {},
): Promise<CheckReport> {
  const { site } = store.index;
  const selectors = store.index.settings.selectors ?? {};
  const links = new LinkCheck(site, server);
  const styles = new StyleSheetLoader(site);
  const fetchSheet = (href: string): Promise<RawResponse> => request(server.origin + href, { headers: server.headers });

  async function inspect(entry: Entry): Promise<Inspection> {
    const { url, path, locale, record } = entry;
    const { pathname } = new URL(url);
    const { served, findings, refusal } = await fetchPage(server, url, locale, settingsFor(site.rules, path).private);
    const language = (!record && served.markdown?.headers['content-language']) || locale;
    const names = { url: decode(pathname), language, source: record?.source ?? 'the app' };
    const unread: PageReport = { ...names, status: 'passed', compared: 0, excused: 0, findings };
    if (refusal) return { ...unread, status: 'skipped', reason: refusal };
    if (!served.html) return unread;
    let sheets: PageSheets;
    try {
      sheets = await styles.sheetsOf(served.html.text, site.origin + pathname, fetchSheet);
    } catch (failure) {
      if (!(failure instanceof StyleSheetError)) throw failure;
      findings.push(error('unavailable', 'html', failure.message, "See that the server has the build's static files."));
      return unread;
    }
    const subject = subjectOf(store.index, { ...entry, served, language }, sheets);
    const expectation = await findExpectation(store, subject);
    const read = inspectPage(subject, expectation, selectors.root !== undefined);
    const seen = browser && (await inspectInBrowser(subject, expectation, { browser, server, selectors }));
    links.addCheckedPage(subject);
    findings.push(...read.findings, ...(seen?.findings ?? []));
    return { ...unread, ...read, ...seen, findings, hasOwnLayout: !expectation.usesOurComponents };
  }

  async function finish({ targets = [], hasOwnLayout, ...report }: Inspection, at: number): Promise<PageReport> {
    for (const target of targets) {
      const fault = await links.check(target, entries[at]!.url, report.language);
      // A link that is broken in the app's own page is broken in every format alike, so it fails nothing.
      if (fault) report.findings.push((hasOwnLayout ? warning : error)('broken-link', 'html', ...fault));
    }
    const findings = report.findings.filter((each) => !isError(each) || !isAccepted?.(report.url, each.kind, each));
    return { ...report, findings, status: findings.some(isError) ? 'failed' : report.status };
  }

  // A server that is not there is one error, not one for each page.
  await request(`${server.origin}${site.basePath}/`, { method: 'HEAD', headers: server.headers });
  let done = 0;
  const inspectOne = (entry: Entry): Promise<Inspection> =>
    withRetries(() => inspect(entry)).finally(() => onProgress?.(++done));
  const inspections = await pMap(entries, inspectOne, { concurrency: browser ? BROWSER_CONCURRENCY : CONCURRENCY });
  return summarise(await pMap(inspections, finish, { concurrency: CONCURRENCY }), browser !== undefined);
}
