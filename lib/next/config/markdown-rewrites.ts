import type { RouteRule } from '../../store/types.js';
import { PLAN_HEADER } from '../../routing/plan.js';

/** Whether this is a rewrite by which the app serves its own markdown, on `Accept` or on a `.md` suffix. */
export function isMarkdownRewrite({ source, destination, has = [] }: RouteRule): boolean {
  const byAccept = has.some(({ key = '', value = '' }) => key.toLowerCase() === 'accept' && /markdown/i.test(value));
  return destination.startsWith('/') && (byAccept || /[:(].*\.mdx?\W*$/.test(source));
}

/**
 * Makes the app's markdown rewrite skip requests that our middleware has already negotiated. It still applies to all
 * others.
 */
export function skippedForVariants<Rule extends RouteRule>(rule: Rule): Rule {
  if (!isMarkdownRewrite(rule) || rule.missing?.some(({ key }) => key === PLAN_HEADER)) return rule;
  return { ...rule, missing: [...(rule.missing ?? []), { type: 'header', key: PLAN_HEADER }] };
}
