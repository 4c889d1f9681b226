import type { Router } from '../store/prerender-record.js';

export type Field = [name: string, value: string];

/** Evaluates, for the fast path, the next.config rules that Next applies before middleware. Paths are not decoded. */
export class RouterRules {
  private readonly redirects: RegExp[];
  private readonly rewrites: RegExp[];
  private readonly rules: { pattern: RegExp; headers?: Field[] }[];

  constructor({ caseSensitive, redirects, rewrites, headers }: Router) {
    const compile = (pattern: string): RegExp => new RegExp(pattern, caseSensitive ? '' : 'i');
    this.redirects = redirects.map(compile);
    this.rewrites = rewrites.map(compile);
    this.rules = headers.map((rule) => ({ ...rule, pattern: compile(rule.pattern) }));
  }

  mayRedirect(pathname: string): boolean {
    return this.redirects.some((pattern) => pattern.test(pathname));
  }

  mayRewrite(pathname: string): boolean {
    return this.rewrites.some((pattern) => pattern.test(pathname));
  }

  /**
   * The headers that next.config sets on every request for this path, or else the reason why the fast path cannot be
   * used.
   */
  pass(pathname: string): Field[] | string {
    if (this.mayRedirect(pathname)) return 'a redirect in next.config matches it';
    const matching = this.rules.filter(({ pattern }) => pattern.test(pathname));
    if (matching.some(({ headers }) => !headers)) return 'a header in next.config depends on the request';
    return [...new Map(matching.flatMap(({ headers }) => headers!))];
  }
}
