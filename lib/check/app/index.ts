import type { Browser } from '@playwright/test';
import pMap from 'p-map';
import { labelsFor } from '../../document/labels.js';
import { settingsFor } from '../../http/site.js';
import { encodePath, indexPath } from '../../http/urls.js';
import { ownLlmsPath } from '../../routing/own-page.js';
import type { Store } from '../../store/read.js';
import type { StoreIndex } from '../../store/types.js';
import { request } from '../../system/client.js';
import { inspectInBrowser } from '../browser/index.js';
import { decode } from '../compare/urls.js';
import { inspectLayoutPage, withoutFollowOnDrift } from '../layout/index.js';
import { isError, mergeFindings, type Finding } from './finding.js';
import { LinkCheck } from './links.js';
import { findFormatSource } from './format-source.js';
import { inspectPage } from './page.js';
import type { Entry } from './pages.js';
import { summarise, type CheckReport, type PageReport } from './report.js';
import { fetchPage, fetchSheets, type Server } from './server.js';
import { subjectOf, type PageInfo, type Subject } from './subject.js';

export type PageSource = Pick<Store, 'index' | 'prerenderRecord' | 'passages' | 'text'>;

interface PageResult {
  report: PageReport;
  url: string;
  targets: string[];
  hasOwnLayout: boolean;
  /** Missing if the server sent no HTML. */
  subject?: Subject;
  /** Whether the formats come from a source file, and not from the HTML. */
  isSource?: boolean;
}

/** What all pages of one run share. */
interface Run {
  store: PageSource;
  server: Server;
  links: LinkCheck;
}

export interface CheckOptions {
  /** With one, each page is also compared with what it shows. */
  browser?: Browser;
  onProgress?(done: number): void;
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
    canonical: url,
    declared: record?.meta.canonical,
    locale,
    schemaType: record?.meta.schemaType ?? 'WebPage',
    labels: labelsFor(language, settings.labels),
    llmsUrl: settings.indexes.llms ? llms : undefined,
  };
}

async function inspect({ store, server, links }: Run, entry: Entry): Promise<PageResult> {
  const { site } = store.index;
  const { path, url, locale, record } = entry;
  const guard = { isPrivate: settingsFor(site.rules, path).private };
  const { served, findings, refusal } = await fetchPage(server, new URL(url), locale, guard);
  const language = (!record && served.markdown?.headers['content-language']) || locale;
  const base = { url: decode(new URL(url).pathname), language, source: record?.source ?? 'the app' };
  const report: PageReport = { ...base, status: 'passed', compared: 0, excused: 0, findings: mergeFindings(findings) };
  const unread = { report, url, targets: [], hasOwnLayout: false };
  if (refusal) return { ...unread, report: { ...report, status: 'skipped', reason: refusal } };
  if (!served.html) return unread;
  const sheets = await fetchSheets(server, site, url, served.html.text);
  if ('kind' in sheets) return { ...unread, report: { ...report, findings: [...report.findings, sheets] } };
  const subject = subjectOf(site, pageInfoOf(store.index, entry, language), { ...served, html: served.html }, sheets);
  const from = findFormatSource(store, entry, subject);
  const { targets, ...result } = from ? inspectLayoutPage(subject, from) : inspectPage(subject);
  links.addCheckedPage(path, record && path === record.meta.path ? locale : undefined, subject.page.ids);
  return {
    report: { ...report, ...result, findings: [...report.findings, ...result.findings] },
    url,
    targets,
    hasOwnLayout: from !== undefined,
    subject,
    isSource: !from || from.source !== undefined,
  };
}

function keyOf({ message, html, other }: Finding): string {
  return JSON.stringify([message, html, other]);
}

/**
 * Each format is made from a render of its own, and on a page with a clock those differ. So on a page in the app's own
 * layout, drift counts only if it is the same in each of three tries.
 */
async function inspectWithRetries(run: Run, entry: Entry): Promise<PageResult> {
  const first = await inspect(run, entry);
  if (!first.hasOwnLayout) return first;
  const isDrift = (finding: Finding): boolean => finding.kind === 'drift' && isError(finding);
  let { findings } = first.report;
  for (let tries = 1; tries < TRIES && findings.some(isDrift); tries++) {
    const again = await inspect(run, entry);
    const keys = new Set(again.report.findings.map(keyOf));
    if (again.hasOwnLayout) findings = findings.filter((finding) => !isDrift(finding) || keys.has(keyOf(finding)));
  }
  return { ...first, report: { ...first.report, findings: withoutFollowOnDrift(findings) } };
}

/** As with drift, a page whose markdown changes between requests keeps only the findings that come twice. */
async function addBrowserFindings(run: Run, browser: Browser, entry: Entry, first: PageResult): Promise<PageReport> {
  const { subject, isSource = false, report } = first;
  if (!subject) return report;
  const options = {
    browser,
    server: run.server,
    selectors: run.store.index.settings.selectors ?? {},
    isSource,
    hasSource: entry.record !== undefined,
  };
  const { findings, words } = await inspectInBrowser(subject, options);
  const again = findings.length > 0 ? (await inspect(run, entry)).subject : undefined;
  const hasChanged = again && again.served.markdown?.text !== subject.served.markdown?.text;
  const keys = new Set((hasChanged ? (await inspectInBrowser(again, options)).findings : findings).map(keyOf));
  return { ...report, words, findings: [...report.findings, ...findings.filter((each) => keys.has(keyOf(each)))] };
}

/** A link that is broken in the app's own page is broken in every format alike, so it fails nothing. */
async function checkLinks(links: LinkCheck, { report, url, targets, hasOwnLayout }: PageResult): Promise<PageReport> {
  for (const target of targets) {
    const broken = await links.check(target, url, report.language);
    report.findings.push(...broken.map((each) => (hasOwnLayout ? { ...each, severity: 'warning' as const } : each)));
  }
  return report.findings.some(isError) ? { ...report, status: 'failed' } : report;
}

/** Checks pages as `server` serves them. */
export async function checkApp(
  store: PageSource,
  server: Server,
  entries: Entry[],
  { browser, onProgress }: CheckOptions = {},
): Promise<CheckReport> {
  // A server that is not there is one error, not one for each page.
  await request(`${server.origin}${store.index.site.basePath}/`, { method: 'HEAD', headers: server.headers });
  const run = { store, server, links: new LinkCheck(store.index.site, server) };
  let done = 0;
  const results = await pMap(
    entries,
    async (entry) => {
      const result = await inspectWithRetries(run, entry);
      const report = browser ? await addBrowserFindings(run, browser, entry, result) : result.report;
      onProgress?.(++done);
      // The parsed page is let go here, or a large site would not fit in memory.
      return { ...result, report, subject: undefined };
    },
    { concurrency: browser ? BROWSER_CONCURRENCY : CONCURRENCY },
  );
  return summarise(
    await pMap(results, (one) => checkLinks(run.links, one), { concurrency: CONCURRENCY }),
    browser !== undefined,
  );
}
