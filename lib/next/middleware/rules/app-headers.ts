import type { NextRequest } from 'next/server.js';
import type { AppHeaderRule } from '../../../store/types.js';
import { compileRule } from './rule.js';

/**
 * Makes a function that evaluates the app's `headers()` rules and adds the result to `headers`. Without the hook this
 * is needed, because a header from middleware replaces the one from those rules.
 */
export function compileAppHeaders(rules: AppHeaderRule[]): (request: NextRequest, headers: Headers) => void {
  const compiled = rules.map((rule) => ({ ...rule, ...compileRule(rule) }));
  const said = (request: NextRequest): string[][] =>
    compiled.flatMap((rule) => {
      const fill = rule.apply(request);
      return fill ? rule.headers.map(({ key, value }) => [key.toLowerCase(), fill(value)]) : [];
    });
  return (request, headers) => {
    const own = headers.has('cache-control');
    for (const [name = '', value = ''] of said(request)) {
      if (name !== 'cache-control') headers.append(name, value);
      else if (!own) headers.set(name, value);
    }
  };
}
