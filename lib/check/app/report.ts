import { isError, KINDS, type Finding, type Kind } from './finding.js';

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
  /** Characters, spaces aside. */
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

export function summarise(pages: PageReport[], usedBrowser: boolean): CheckReport {
  const sum = (count: (page: PageReport) => number | boolean): number =>
    pages.reduce((total, page) => total + Number(count(page)), 0);
  const tally = (kind: Kind): [Kind, object] => {
    const errors = (page: PageReport): number =>
      page.findings.filter((one) => one.kind === kind && isError(one)).length;
    return [kind, { pages: sum((page) => errors(page) > 0), findings: sum(errors) }];
  };
  const words = (name: keyof WordCounts): number => sum((page) => page.words?.[name] ?? 0);
  const summary = {
    pages: pages.length,
    passed: sum((page) => page.status === 'passed'),
    failed: sum((page) => page.status === 'failed'),
    skipped: sum((page) => page.status === 'skipped'),
    warnings: sum((page) => page.findings.filter((finding) => !isError(finding)).length),
    compared: sum((page) => page.compared),
    excused: sum((page) => page.excused),
    kinds: Object.fromEntries(KINDS.filter((kind) => usedBrowser || kind !== 'browser').map(tally)),
    ...(usedBrowser && {
      words: { shown: words('shown'), lost: words('lost'), unseen: words('unseen'), scripted: words('scripted') },
    }),
  };
  return { ok: summary.failed === 0 && summary.passed > 0, summary, pages };
}
