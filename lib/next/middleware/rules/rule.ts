import type { NextRequest } from 'next/server.js';
import { parse, tokensToRegexp, type Key } from 'path-to-regexp';
import type { AppRule } from '../../../store/types.js';
import { capturesOf } from '../../../routing/matcher.js';

/** Writes a rule's parameters into one of its texts. */
export type Fill = (text: string) => string;

export interface CompiledRule {
  /** Whether it could apply at the request's URL, whatever its conditions. */
  covers(request: NextRequest): boolean;
  /** `undefined` if it does not apply to this request. */
  apply(request: NextRequest): Fill | undefined;
}

function pathFor({ basePath, locale }: AppRule, { nextUrl }: NextRequest): string {
  const prefix = locale === false && nextUrl.locale ? `/${nextUrl.locale}` : '';
  return (basePath === false ? nextUrl.basePath : '') + prefix + nextUrl.pathname;
}

/** Matches a rule of next.config as Next would. */
export function compileRule(rule: AppRule): CompiledRule {
  const keys: Key[] = [];
  const pattern = tokensToRegexp(parse(rule.source), keys);
  return {
    covers: (request) => pattern.test(pathFor(rule, request)),
    apply(request) {
      const match = pattern.exec(pathFor(rule, request));
      const captures = match && capturesOf(request, rule);
      if (!captures) return undefined;
      const values = new Map([
        ...captures,
        ...keys.map(({ name }, at) => [String(name), match[at + 1] ?? ''] as const),
      ]);
      return (text) => text.replace(/:(\w+)[*+]?/g, (whole, name: string) => values.get(name) ?? whole);
    },
  };
}
