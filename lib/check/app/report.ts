import type { Aspect, Difference, Statement } from '../compare/difference.js';

export const KINDS = ['drift', 'jsonld', 'canonical', 'broken-link', 'unavailable', 'browser'] as const;

type Kind = (typeof KINDS)[number];

export interface Finding extends Statement {
  kind: Kind;
  severity: 'error' | 'warning';
  /** The formats that have it: `markdown`, `text`, `json.html`. One fault in a source shows in several. */
  formats: string[];
  fix: string;
  /** For drift: what differs. */
  aspect?: Aspect;
}

/** What `--browser` counted. */
export interface WordCounts {
  /** The words of the content that Chromium shows, without those that only a script draws. */
  shown: number;
  /** Those of them that the markdown lacks. */
  lost: number;
  /** The markdown's words that no reader sees. */
  unseen: number;
  /** The words that only a script draws. */
  scripted: number;
}

export interface PageReport {
  /** The path of its canonical URL. */
  url: string;
  language: string;
  source: string;
  status: 'passed' | 'failed' | 'skipped';
  /** Why it was skipped. */
  reason?: string;
  /** Characters, spaces aside, that were compared, and those in the article or `<main>` that were excused as interface. */
  compared: number;
  excused: number;
  words?: WordCounts;
  findings: Finding[];
}

export interface CheckReport {
  ok: boolean;
  summary: Record<'pages' | 'passed' | 'failed' | 'skipped' | 'warnings' | 'compared' | 'excused', number> & {
    /** Errors of each kind, and how many pages have one. `browser` is there only with `--browser`. */
    kinds: Partial<Record<Kind, { pages: number; findings: number }>>;
    words?: WordCounts;
  };
  pages: PageReport[];
}

export const REBUILD = 'Build again, and purge any cache in front.';

export function error(kind: Kind, format: string, message: string, fix: string): Finding {
  return { kind, severity: 'error', formats: [format], message, fix };
}

export function warning(kind: Kind, format: string, message: string, fix: string): Finding {
  return { ...error(kind, format, message, fix), severity: 'warning' };
}

export function isError(finding: Finding): boolean {
  return finding.severity === 'error';
}

export function notAnObject(format: string): Finding {
  const fix = 'Build again, and see that nothing in front rewrites the body.';
  return error('unavailable', format, 'the body is not a JSON object', fix);
}

export function asDrift(format: string, difference: Difference, fix: string): Finding {
  return { ...error('drift', format, difference.message, fix), ...difference };
}

/** Merges findings that differ only in their format, or in the text around the differing part. */
export function mergeFindings(findings: Iterable<Finding>): Finding[] {
  const merged = new Map<string, Finding>();
  for (const finding of findings) {
    const marked = finding.other?.match(/⟦.*⟧/s)?.[0] ?? finding.other;
    const key = JSON.stringify([finding.kind, finding.message, finding.html, marked]);
    const first = merged.get(key) ?? finding;
    merged.set(key, { ...first, formats: [...new Set([...first.formats, ...finding.formats])] });
  }
  return [...merged.values()];
}

export function summarise(pages: PageReport[], usedBrowser: boolean): CheckReport {
  const sum = (count: (page: PageReport) => number | boolean): number =>
    pages.reduce((total, page) => total + Number(count(page)), 0);
  const words = (name: keyof WordCounts): number => sum((page) => page.words?.[name] ?? 0);
  const summary: CheckReport['summary'] = {
    pages: pages.length,
    passed: sum((page) => page.status === 'passed'),
    failed: sum((page) => page.status === 'failed'),
    skipped: sum((page) => page.status === 'skipped'),
    warnings: sum((page) => page.findings.filter((finding) => !isError(finding)).length),
    compared: sum((page) => page.compared),
    excused: sum((page) => page.excused),
    kinds: {},
  };
  for (const kind of KINDS.filter((each) => usedBrowser || each !== 'browser')) {
    const errors = (page: PageReport): number =>
      page.findings.filter((one) => one.kind === kind && isError(one)).length;
    summary.kinds[kind] = { pages: sum((page) => errors(page) > 0), findings: sum(errors) };
  }
  if (usedBrowser)
    summary.words = {
      shown: words('shown'),
      lost: words('lost'),
      unseen: words('unseen'),
      scripted: words('scripted'),
    };
  return { ok: summary.failed === 0 && summary.passed > 0, summary, pages };
}
