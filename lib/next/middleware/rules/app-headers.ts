import type { NextRequest } from 'next/server.js';
import type { AppHeaderRule } from '../../../store/types.js';
import { compileRule } from './rule.js';

/**
 * Makes a function that evaluates the app's `headers()` rules and adds the result to `headers`. Without the hook this
 * is needed, because a header from middleware replaces the one from those rules.
 */
export function compileAppHeaders(rules: AppHeaderRule[]): (request: NextRequest, headers: Headers) => void {
  const compiled = rules.map((rule) => ({ ...rule, ...compileRule(rule) }));
  return (request, headers) => {
    if (compiled.length === 0) return;
    const own = new Headers(headers);
    for (const rule of compiled) {
      const fill = rule.apply(request);
      for (const { key, value } of fill ? rule.headers : []) {
        if (/^(vary|link)$/i.test(key)) headers.append(key, fill!(value));
        else if (!own.has(key)) headers.set(key, fill!(value));
      }
    }
  };
}
