import { readFileSync } from 'node:fs';
import path from 'node:path';
import { HOOK_HEADER, PATH_HEADER, PLAN_HEADER } from '../../routing/plan.js';
import type { Router } from '../../store/prerender-record.js';
import { isFile } from '../../system/files.js';
import { isForNavigation, type NextBuild } from '../pack/next-build.js';

interface Conditional {
  has?: { key?: string }[];
  missing?: { key?: string }[];
}

interface Rule extends Conditional {
  source: string;
  regex: string;
}

interface RoutesManifest {
  caseSensitive?: boolean;
  redirects: Rule[];
  rewrites: Rule[] | Record<string, Rule[]>;
  headers: (Rule & { headers: { key: string; value: string }[] })[];
}

function read<Value>({ dist }: NextBuild, name: string): Partial<Value> {
  const file = path.join(dist, name);
  return isFile(file) ? (JSON.parse(readFileSync(file, 'utf8')) as Value) : {};
}

function isPlain({ has = [], missing = [] }: Conditional): boolean {
  return has.length + missing.length === 0;
}

function headerRule(rule: RoutesManifest['headers'][number]): Router['headers'][number] {
  const parameters = rule.source.match(/:\w+/g) ?? [];
  const headers = rule.headers.map(({ key, value }): [string, string] => [key, value]);
  // Next fills parameters in, reads a backslash as an escape, and joins cookies.
  const isFixed = ([name, value]: [string, string]): boolean =>
    !/^set-cookie$/i.test(name) && ![...parameters, '\\'].some((each) => (name + value).includes(each));
  return { pattern: rule.regex, ...(isPlain(rule) && headers.every(isFixed) && { headers }) };
}

/** The next.config rules that the fast path needs, or the reason why it cannot be used. */
export function routerOf(build: NextBuild): Router | string {
  if (build.config.i18n) return 'next.config has `i18n`, which changes how URLs lead to pages';
  const { redirects, rewrites, headers, caseSensitive = false } = read<RoutesManifest>(build, 'routes-manifest.json');
  if (!redirects || !rewrites || !headers) return "this version of Next's manifests is not known";
  const isOurs = ({ has = [], missing = [] }: Conditional): boolean =>
    has.some(({ key }) => key === PATH_HEADER) || missing.some(({ key }) => key === HOOK_HEADER || key === PLAN_HEADER);
  return {
    caseSensitive,
    redirects: redirects.map(({ regex }) => regex),
    rewrites: Object.values(rewrites)
      .flat()
      .flatMap((rule) => (isOurs(rule) || isForNavigation(rule) ? [] : rule.regex)),
    headers: headers.filter((rule) => !isOurs(rule)).map(headerRule),
  };
}
