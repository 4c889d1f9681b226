import type { RecordingResult } from '../build/prerender-record/index.js';
import type { PageResult } from '../build/prerender-record/record-page.js';
import type { Report } from '../build/pack/index.js';
import { isIndexable } from '../derive/answer.js';
import { hrefOf } from '../derive/anonymous.js';
import { settingsFor } from '../http/site.js';
import { AppRouter, incomingAt } from '../routing/app-router.js';
import type { StoreIndex } from '../store/types.js';
import { RouterRules } from '../routing/router-rules.js';
import type { Router } from '../store/prerender-record.js';
import { count, listReasons, printable } from './text.js';

type Reasons = Report['left'];

const PATHS_IN_A_LINE = 12;
const LEFT_OUT_FIX =
  "  To add one, link to it, name it in your sitemap, or set paths: { '/its-path': { listed: true } } in negotiate.config.";
const BROWSER_ONLY_FIX = [
  '  The usual cause is a layout or provider that shows a spinner, or nothing, until it has mounted.',
  '  Let it render its children on the server. Do the same where `ssr: false` or an effect brings the content.',
];

function where(pages: PageResult[], pick: (each: PageResult) => string | false | undefined): Reasons {
  return pages.flatMap((each) => {
    const reason = pick(each);
    return reason ? { path: each.page.path, reason } : [];
  });
}

/** One line for each reason, with the first of its pages. */
function byReason(reasons: Reasons): string[] {
  const groups = new Map<string, Set<string>>();
  for (const { path, reason } of reasons) groups.set(reason, (groups.get(reason) ?? new Set()).add(path));
  return [...groups].map(([reason, paths]) => {
    const more = paths.size > PATHS_IN_A_LINE ? ` and ${paths.size - PATHS_IN_A_LINE} more` : '';
    return printable(`  ${reason}: ${[...paths].slice(0, PATHS_IN_A_LINE).join(', ')}${more}`);
  });
}

function section(title: string, lines: string[], fix: string[] = []): string[] {
  return lines.length > 0 ? [title, ...lines, ...fix] : [];
}

export function accessLines({ pages, published, moved, stale }: RecordingResult): string[] {
  const settled = pages.filter(({ publicPage, browserOnly }) => publicPage && !browserOnly).length;
  const empty = byReason(where(pages, ({ browserOnly }) => browserOnly && 'their formats say so'));
  const lacking = listReasons(where(pages, ({ missing }) => missing));
  const moves = Object.entries(moved).map(([key, to]) => ({ path: key.replace(/^\S+ /, ''), reason: to }));
  const noindex = where(
    pages,
    ({ anonymous }) => anonymous && !isIndexable(anonymous.headers) && 'it is marked noindex',
  );
  return [
    `Public, and converted ahead of time: ${settled} of ${count(pages.length, 'page')}.`,
    ...section('Warning: only a browser draws the content of these pages.', empty, BROWSER_ONLY_FIX),
    ...section('Decided for each request:', byReason(where(pages, ({ reason }) => reason))),
    ...section("Made from the HTML, which lacks some of the source's text:", lacking),
    ...section('In no index:', byReason([...noindex, ...published.leftOut])),
    ...(published.leftOut.length > 0 ? [LEFT_OUT_FIX] : []),
    ...section('Sources that the app renders at another URL:', listReasons(moves)),
    ...stale.map(
      (route) =>
        `Warning: the HTML of ${route} could not be rendered again, so its listing is empty or names withheld pages.`,
    ),
  ];
}

function dictionaryLines(dictionary: Report['dictionary']): string[] {
  if (typeof dictionary !== 'object') return dictionary ? [`There is no compression dictionary: ${dictionary}.`] : [];
  const size = count(dictionary.bytes.length, 'byte');
  return [`Made a compression dictionary of ${size} from ${dictionary.pages.join(', ')}`];
}

export function packLines(report: Report | string, result: RecordingResult | void): string[] {
  if (typeof report === 'string') return [`Next goes on sending all HTML: ${report}.`];
  const said = new Set(where(result?.pages ?? [], ({ reason }) => reason).map(({ path }) => path));
  return [
    `Precompressed the HTML of ${count(report.packed, 'page')}.`,
    ...section('Next goes on sending these:', byReason(report.left.filter(({ path }) => !said.has(path)))),
    ...dictionaryLines(report.dictionary),
  ];
}

export function fastPathLines(
  { site, routes }: StoreIndex,
  router: Router | string,
  { pages }: RecordingResult,
): string[] {
  if (typeof router === 'string') return [`No page is answered before Next's router: ${router}.`];
  const routerRules = new RouterRules(router);
  const appRouter = new AppRouter({ site, routes });
  const recorded = pages.filter(({ publicPage }) => publicPage);
  const throughRouter = where(recorded, ({ page, publicPage }) => {
    if (publicPage!.mayBeGuarded) return "the app's middleware, or a rule that has conditions, matches it";
    if (settingsFor(site.rules, page.path).private) return 'it is private';
    if (!appRouter.matches('file', incomingAt(hrefOf(site, page)))) return "the middleware's `matcher` leaves it out";
    const passed = routerRules.pass(hrefOf(site, page));
    return typeof passed === 'string' && passed;
  });
  return [
    `Answered before Next's router: ${recorded.length - throughRouter.length} of ${count(pages.length, 'page')}.`,
    ...section('These are public, and still go through it:', byReason(throughRouter)),
  ];
}
