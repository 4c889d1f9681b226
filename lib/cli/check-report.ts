import { KINDS, type Finding } from '../check/app/finding.js';
import type { CheckReport, PageReport, WordCounts } from '../check/app/report.js';
import { count, printable } from './text.js';

/** The most findings of one kind that are printed for one page. `--json` has them all. */
const MOST_SHOWN = 10;

function findingLines({ kind, severity, formats, message, html, other }: Finding): string[] {
  const label = formats[0]!;
  const side = (name: string, text: string): string =>
    `      ${`${name}:`.padEnd(Math.max(label.length, 4) + 1)} ${text}`;
  const passages = html === undefined ? [] : [side('html', html), side(label, other ?? '')];
  return [`  ${severity === 'warning' ? 'warning' : kind} (${formats.join(', ')}): ${message}`, ...passages];
}

function pageLines({ url, source, reason, findings }: PageReport): string[] {
  if (reason) return [`${url}  skipped: the server answered ${reason}. If that is a guard, pass it with --header.`, ''];
  if (findings.length === 0) return [];
  const lines = KINDS.flatMap((kind) => {
    const all = findings.filter((finding) => finding.kind === kind);
    const shown = all.slice(0, MOST_SHOWN);
    return [
      ...shown.flatMap(findingLines),
      ...(all.length > shown.length ? [`  and ${all.length - shown.length} more, which --json lists`] : []),
      ...new Set(shown.map((finding) => `  Fix: ${finding.fix}`)),
    ];
  });
  return [`${url}  (${source})`, ...lines, ''];
}

function wordsLine({ shown, lost, unseen, scripted }: WordCounts): string {
  return `Chromium shows ${count(shown, 'word')} from the server: ${lost} lost, ${unseen} unseen. Scripts draw ${scripted} more.`;
}

function summaryLines({ summary }: CheckReport): string[] {
  const { pages, passed, failed, skipped, warnings, compared, excused, kinds, words } = summary;
  const share = ((100 * excused) / (compared + excused || 1)).toFixed(1);
  return [
    `${count(pages, 'page')}: ${passed} passed, ${failed} failed, ${skipped} skipped. ${count(warnings, 'warning')}.`,
    ...Object.entries(kinds).map(([kind, { findings, pages }]) => {
      return `  ${kind.padEnd(12)} ${findings ? `${findings} on ${count(pages, 'page')}` : 'none'}`;
    }),
    `Compared ${count(compared, 'character')}. Excused ${count(excused, 'character')} (${share}%) as interface.`,
    ...(words ? [wordsLine(words)] : []),
  ];
}

export function printCheck(report: CheckReport): string[] {
  return [...report.pages.flatMap(pageLines), ...summaryLines(report)].map(printable);
}
