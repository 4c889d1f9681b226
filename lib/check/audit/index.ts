import { RequestError } from '../../system/client.js';
import type { IsAccepted } from '../accepted.js';
import type { Statement } from '../compare/difference.js';
import { checkFormats, checkQValues, checkUnacceptable } from './checks/accept.js';
import { checkCache } from './checks/cache.js';
import { checkCanonical } from './checks/canonical.js';
import { checkConditional, checkHead, checkValidators } from './checks/conditional.js';
import { checkCrawlers } from './checks/crawlers.js';
import { checkDictionary } from './checks/dictionary.js';
import { checkEncodings } from './checks/encodings.js';
import { checkEquivalence } from './checks/equivalence.js';
import { checkLanguages } from './checks/languages.js';
import { checkVary } from './checks/vary.js';
import { AuditClient, LIMITS } from './client.js';
import { discoverTarget, type Audit, type Outcome, type Report, type Target } from './target.js';

type Check = (audit: Audit) => Promise<Outcome>;
type Problem = Statement & { severity: 'failure' | 'warning'; fix: string };

export interface CheckResult {
  id: string;
  status: 'passed' | 'warned' | 'failed' | 'skipped';
  note?: string;
  problems: Problem[];
}

export interface AuditReport {
  ok: boolean;
  /** Where the given URL's redirects ended. */
  url: string;
  requests: number;
  checks: CheckResult[];
}

/** The cache comes first, since one that mixes variants is the cause of all that fails after it. */
const CHECKS: Record<string, Check> = {
  cache: checkCache,
  formats: checkFormats,
  'q-values': checkQValues,
  unacceptable: checkUnacceptable,
  languages: checkLanguages,
  encodings: checkEncodings,
  dictionary: checkDictionary,
  canonical: checkCanonical,
  conditional: checkConditional,
  validators: checkValidators,
  head: checkHead,
  equivalence: checkEquivalence,
  crawlers: checkCrawlers,
  vary: checkVary,
};

/** Keeps one problem for each message, and sorts failures before warnings. */
async function run(check: Check, target: Target): Promise<{ outcome: Outcome; found: Problem[] }> {
  const found = new Map<string, Problem>();
  function add(problem: Problem): void {
    const key = JSON.stringify([problem.message, problem.html, problem.other]);
    if (found.get(key)?.severity !== 'failure') found.set(key, problem);
  }
  const fail: Report = (message, fix, passages) => add({ severity: 'failure', message, fix, ...passages });
  const warn: Report = (message, fix, passages) => add({ severity: 'warning', message, fix, ...passages });
  const outcome = await check({ ...target, fail, warn }).catch((error) => {
    if (!(error instanceof RequestError)) throw error;
    const fix = "Look in the server's log for this request. If it is only slow, raise --timeout.";
    fail(`it could not finish: ${error.message}`, fix);
  });
  return { outcome, found: [...found.values()].sort((a, b) => a.severity.localeCompare(b.severity)) };
}

export async function audit(
  url: URL,
  headers: Record<string, string> = {},
  limits: Partial<typeof LIMITS> = {},
  isAccepted?: IsAccepted,
): Promise<AuditReport> {
  const client = new AuditClient(url, headers, { ...LIMITS, ...limits });
  const target = await discoverTarget(client);
  const checks: CheckResult[] = [];
  for (const [id, check] of Object.entries(CHECKS)) {
    const { outcome, found } = await run(check, target);
    const problems = found.filter(
      (each) => each.severity === 'warning' || !isAccepted?.(client.url.pathname, id, each),
    );
    const { note, skipped } = outcome ?? {};
    const status = problems.length === 0 ? 'passed' : problems[0]!.severity === 'failure' ? 'failed' : 'warned';
    checks.push({ id, status: skipped ? 'skipped' : status, note: skipped ?? note, problems });
  }
  const ok = checks.every((check) => check.status !== 'failed');
  return { ok, url: client.url.href, requests: client.requests, checks };
}
