import { KINDS, type CheckReport, type PageReport } from '../check/app/report.js';
import { count, printable } from './text.js';

/** The most findings of one kind that are printed for one page. `--json` has them all. */
const MOST_SHOWN = 10;

function* pageLines({ url, source, reason, findings }: PageReport): Generator<string> {
  if (reason) yield `${url}  skipped: the server answered ${reason}. If that is a guard, pass it with --header.`;
  else yield `${url}  (${source})`;
  for (const kind of KINDS) {
    const all = findings.filter((finding) => finding.kind === kind);
    const shown = all.slice(0, MOST_SHOWN);
    for (const { severity, formats, message, html, other } of shown) {
      yield `  ${severity === 'warning' ? 'warning' : kind} (${formats.join(', ')}): ${message}`;
      const label = (name: string): string => `      ${`${name}:`.padEnd(Math.max(formats[0]!.length, 4) + 1)}`;
      if (html !== undefined) yield* [`${label('html')} ${html}`, `${label(formats[0]!)} ${other}`];
    }
    if (all.length > shown.length) yield `  and ${all.length - shown.length} more, which --json lists`;
    yield* new Set(shown.map((finding) => `  Fix: ${finding.fix}`));
  }
}

function* reportLines(report: CheckReport): Generator<string> {
  for (const page of report.pages) if (page.reason || page.findings.length > 0) yield* [...pageLines(page), ''];
  const { pages, passed, failed, skipped, warnings, compared, excused, kinds, words } = report.summary;
  yield `${count(pages, 'page')}: ${passed} passed, ${failed} failed, ${skipped} skipped. ${count(warnings, 'warning')}.`;
  for (const [kind, { findings, pages }] of Object.entries(kinds))
    yield `  ${kind.padEnd(12)} ${findings ? `${findings} on ${count(pages, 'page')}` : 'none'}`;
  const share = ((100 * excused) / (compared + excused || 1)).toFixed(1);
  yield `Compared ${count(compared, 'character')}. Excused ${count(excused, 'character')} (${share}%) as interface.`;
  if (words)
    yield `Chromium shows ${count(words.shown, 'word')} from the server: ${words.lost} lost, ${words.unseen} unseen. Scripts draw ${words.scripted} more.`;
}

export function printCheck(report: CheckReport): string[] {
  return [...reportLines(report)].map(printable);
}
