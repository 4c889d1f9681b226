/**
 * Whether Next is calling `generateStaticParams` or `getStaticPaths`. There is no public API for that, so this looks in
 * the stack for names such as `generateRouteStaticParams` and `buildPagesStaticPaths`.
 */
export function isListingStaticParams(): boolean {
  const limit = Error.stackTraceLimit;
  Error.stackTraceLimit = 50;
  const { stack = '' } = new Error();
  Error.stackTraceLimit = limit;
  return /\b(generate|callGenerate|get|build)\w*Static(Params|Paths)\b/.test(stack);
}
