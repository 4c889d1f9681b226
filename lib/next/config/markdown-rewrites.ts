import type { RouteRule } from '../../store/types.js';
import { PLAN_HEADER } from '../../routing/plan.js';

/** A rewrite by which the app serves markdown for its pages itself: by `Accept`, or by a suffix after a parameter. */
export function isMarkdownRewrite({ source, destination, has = [] }: RouteRule): boolean {
  const byAccept = has.some(({ key = '', value = '' }) => key.toLowerCase() === 'accept' && /markdown/i.test(value));
  return destination.startsWith('/') && (byAccept || /[:(].*\.mdx?\W*$/.test(source));
}

/** A rival stands aside for what the middleware has sent to the handler, and still takes every other URL. */
export function skippedForVariants<Rule extends RouteRule>(rule: Rule): Rule {
  if (!isMarkdownRewrite(rule) || rule.missing?.some(({ key }) => key === PLAN_HEADER)) return rule;
  return { ...rule, missing: [...(rule.missing ?? []), { type: 'header', key: PLAN_HEADER }] };
}
