import type { Browser } from '@playwright/test';
import pMap from 'p-map';
import { labelsFor } from '../../document/labels.js';
import { settingsFor } from '../../http/site.js';
import { canonicalOrigin, encodePath, indexPath } from '../../http/urls.js';
import { ownLlmsPath } from '../../routing/app-page.js';
import type { StoreIndex } from '../../store/types.js';
import { request } from '../../system/client.js';
import type { IsAccepted } from '../accepted.js';
import { inspectInBrowser } from '../browser/index.js';
import { decode } from '../compare/urls.js';
import { findExpectation, type PageSource } from './expected.js';
import { isError, mergeFindings, type Finding } from './finding.js';
import { LinkCheck } from './links.js';
import { inspectPage } from './page.js';
import type { Entry } from './pages.js';
import { summarise, type CheckReport, type PageReport } from './report.js';
import { fetchPage, fetchSheets, type Server } from './server.js';
import { subjectOf, type PageInfo } from './subject.js';

interface PageResult {
  report: PageReport;
  url: string;
  targets: string[];
  hasOwnLayout: boolean;
}

/** What all pages of one run share. */
interface Run extends CheckOptions {
  store: PageSource;
  server: Server;
  links: LinkCheck;
}

export interface CheckOptions {
  /** With one, each page is also compared with what it shows. */
  browser?: Browser;
  onProgress?(done: number): void;
  /** Whether a team has accepted an error, which is then left out. */
  isAccepted?: IsAccepted;
}

/** Enough to keep the server busy while a page is compared. */
const CONCURRENCY = 4;
const BROWSER_CONCURRENCY = 2;
const TRIES = 3;

function pageInfoOf({ site, settings }: StoreIndex, { url, locale, record }: Entry, language: string): PageInfo {
  const path = decode(new URL(url).pathname).slice(site.basePath.length);
  const index = record ? indexPath(site, 'llms.txt', locale) : ownLlmsPath(site, path, language);
  const llms = site.origin + site.basePath + encodePath(index);
  return {
    url,
    declared: record?.meta.canonical ?? canonicalOrigin(site) + new URL(url).pathname,
    locale,
    schemaType: record?.meta.schemaType ?? 'WebPage',
    labels: labelsFor(language, settings.labels),
    llmsUrl: settings.indexes.llms ? llms : undefined,
  };
}

async function inspect({ store, server, links, browser }: Run, entry: Entry): Promise<PageResult> {
  const { site, settings } = store.index;
  const { path, url, locale, record } = entry;
  const { served, findings, refusal } = await fetchPage(
    server,
    new URL(url),
    locale,
    settingsFor(site.rules, path).private,
  );
  const language = (!record && served.markdown?.headers['content-language']) || locale;
  const base = { url: decode(new URL(url).pathname), language, source: record?.source ?? 'the app' };
  const report: PageReport = { ...base, status: 'passed', compared: 0, excused: 0, findings: mergeFindings(findings) };
  const unread = { report, url, targets: [], hasOwnLayout: false };
  if (refusal) return { ...unread, report: { ...report, status: 'skipped', reason: refusal } };
  if (!served.html) return unread;
  const sheets = await fetchSheets(server, site, url, served.html.text);
  if ('kind' in sheets) return { ...unread, report: { ...report, findings: [...report.findings, sheets] } };
  const subject = subjectOf(site, pageInfoOf(store.index, entry, language), { ...served, html: served.html }, sheets);
  const expectation = await findExpectation(store, entry, subject);
  const selectors = settings.selectors ?? {};
  const { targets, ...result } = inspectPage(subject, expectation, selectors.root !== undefined);
  const options = { server, selectors, isSource: expectation.source !== undefined, hasSource: record !== undefined };
  const seen = browser && (await inspectInBrowser(subject, { ...options, browser }));
  links.addCheckedPage(path, record && path === record.meta.path ? locale : undefined, subject.page.ids);
  const all = [...report.findings, ...result.findings, ...(seen?.findings ?? [])];
  return {
    report: { ...report, ...result, ...seen, findings: all },
    url,
    targets,
    hasOwnLayout: !expectation.usesOurComponents,
  };
}

/**
 * Each format is made from a render of its own, and on a page with a clock those differ. So on a page in the app's own
 * layout, a difference counts only if it is the same in each of three tries.
 */
async function inspectWithRetries(run: Run, entry: Entry): Promise<PageResult> {
  const first = await inspect(run, entry);
  const keyOf = ({ message, html, other }: Finding): string => JSON.stringify([message, html, other]);
  const isDifference = ({ kind }: Finding): boolean => kind === 'drift' || kind === 'browser';
  let { findings } = first.report;
  for (let tries = 1; first.hasOwnLayout && tries < TRIES && findings.filter(isDifference).some(isError); tries++) {
    const again = await inspect(run, entry);
    const keys = new Set(again.report.findings.map(keyOf));
    if (again.hasOwnLayout) findings = findings.filter((finding) => !isDifference(finding) || keys.has(keyOf(finding)));
  }
  return { ...first, report: { ...first.report, findings } };
}

/** Checks a page's links and gives it its status. A link that is broken in the app's own page is broken in every format alike, so it fails nothing. */
async function finish(
  { links, isAccepted }: Run,
  { report, url, targets, hasOwnLayout }: PageResult,
): Promise<PageReport> {
  for (const target of targets) {
    const broken = await links.check(target, url, report.language);
    report.findings.push(...broken.map((each) => (hasOwnLayout ? { ...each, severity: 'warning' as const } : each)));
  }
  const findings = report.findings.filter((each) => !isError(each) || !isAccepted?.(report.url, each.kind, each));
  return { ...report, findings, status: findings.some(isError) ? 'failed' : report.status };
}

/** Checks pages as `server` serves them. */
export async function checkApp(
  store: PageSource,
  server: Server,
  entries: Entry[],
  options: CheckOptions = {},
): Promise<CheckReport> {
  // A server that is not there is one error, not one for each page.
  await request(`${server.origin}${store.index.site.basePath}/`, { method: 'HEAD', headers: server.headers });
  const run = { ...options, store, server, links: new LinkCheck(store.index.site, server) };
  let done = 0;
  const results = await pMap(
    entries,
    async (entry) => {
      const result = await inspectWithRetries(run, entry);
      run.onProgress?.(++done);
      return result;
    },
    { concurrency: run.browser ? BROWSER_CONCURRENCY : CONCURRENCY },
  );
  const pages = await pMap(results, (result) => finish(run, result), { concurrency: CONCURRENCY });
  return summarise(pages, run.browser !== undefined);
}
