import { RequestError } from '../../system/client.js';
import type { IsAccepted } from '../accepted.js';
import { checkCache } from './checks/cache.js';
import { checkCanonical } from './checks/canonical.js';
import { checkConditional, checkHead } from './checks/conditional.js';
import { checkCrawlers } from './checks/crawlers.js';
import { checkDictionary } from './checks/dictionary.js';
import { checkEncodings } from './checks/encodings.js';
import { checkEquivalence } from './checks/equivalence.js';
import { checkFormats } from './checks/formats.js';
import { checkLanguages } from './checks/languages.js';
import { checkQValues } from './checks/q-values.js';
import { checkUnacceptable } from './checks/unacceptable.js';
import { checkValidators } from './checks/validators.js';
import { checkVary } from './checks/vary.js';
import { failure, type Outcome, type Problem } from './outcome.js';
import { LIMITS, AuditClient, type Limits } from './client.js';
import { discoverTarget, type AuditTarget } from './target.js';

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

type Check = (target: AuditTarget) => Promise<Outcome>;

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

async function attempt(check: Check, found: AuditTarget): Promise<Outcome> {
  try {
    return await check(found);
  } catch (error) {
    if (!(error instanceof RequestError)) throw error;
    const fix = "Look in the server's log for this request. If it is only slow, raise --timeout.";
    return { problems: [failure(`it could not finish: ${error.message}`, fix)] };
  }
}

/** Keeps one problem for each message, and sorts failures before warnings. */
function distinct(problems: Problem[]): Problem[] {
  const kept = new Map<string, Problem>();
  for (const problem of problems) {
    const key = JSON.stringify([problem.message, problem.html, problem.other]);
    if (kept.get(key)?.severity !== 'failure') kept.set(key, problem);
  }
  return [...kept.values()].sort((a, b) => a.severity.localeCompare(b.severity));
}

function resultOf(id: string, outcome: Outcome, isNew: (problem: Problem) => boolean): CheckResult {
  if ('skipped' in outcome) return { id, status: 'skipped', note: outcome.skipped, problems: [] };
  const problems = distinct(outcome.problems.filter((problem) => !!problem)).filter(isNew);
  const status = problems.length === 0 ? 'passed' : problems[0]!.severity === 'failure' ? 'failed' : 'warned';
  return { id, status, note: outcome.note, problems };
}

export async function audit(
  url: URL,
  headers: Record<string, string> = {},
  limits: Partial<Limits> = {},
  isAccepted?: IsAccepted,
): Promise<AuditReport> {
  const client = new AuditClient(url, headers, { ...LIMITS, ...limits });
  const found = await discoverTarget(client);
  const checks: CheckResult[] = [];
  for (const [id, check] of Object.entries(CHECKS)) {
    const isNew = (problem: Problem): boolean =>
      problem.severity === 'warning' || !isAccepted?.(client.url.pathname, id, problem);
    checks.push(resultOf(id, await attempt(check, found), isNew));
  }
  const ok = checks.every((check) => check.status !== 'failed');
  return { ok, url: client.url.href, requests: client.requests, checks };
}
