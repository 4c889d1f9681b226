// The middleware's own responses: a rewrite to the route handler, a notice, and the headers of HTML where there is no hook.
import { formatOf } from '../../http/formats.js';
import { setAll, type HeaderMap } from '../../http/headers.js';
import { isShareable, mergeHeaders, privately, withoutPrivateCors } from '../../http/merge.js';
import type { Notice } from '../../http/notice.js';
import { HANDLER_PREFIX, isMultilingual, PRIVATE_CACHE_CONTROL } from '../../http/site.js';
import { encodePath } from '../../http/urls.js';
import { mayBeNavigation, onVercel, REWRITE_HEADER, rewriteUrl } from '../../next-internals/quirks.js';
import { PLAN_HEADER, SHARED_HEADERS, VARIANT_HEADERS, type HandlerPlan } from '../../routing/plan.js';
import type { Planned } from '../../routing/planning.js';
import { isRead } from '../../routing/scope.js';
import { hasCredentials, keptPrivate } from '../../routing/settle.js';
import type { Signer } from '../../routing/signer.js';
import { incomingOf } from './app.js';
import { forward } from './carry.js';
import type { Exchange } from './exchange.js';

/**
 * The plan's headers, merged with those of the app's middleware in `headers` and those of next.config. A header from
 * middleware replaces the one from next.config, so the latter are added to `headers` too.
 */
function withAppHeaders({ app, request, plan }: Exchange, headers: Headers): HeaderMap {
  const set = new Set(headers.keys());
  for (const [name, value] of app.headersFor(incomingOf(request))) {
    if (name === 'vary' || name === 'link') headers.append(name, value);
    else if ([...SHARED_HEADERS, ...VARIANT_HEADERS].includes(name) && !set.has(name)) headers.set(name, value);
  }
  const theirs = SHARED_HEADERS.map((name) => [name, headers.get(name) ?? undefined]);
  return mergeHeaders(plan.headers, Object.fromEntries(theirs));
}

/**
 * Without the hook, HTML has no `Vary: Accept`, and the host's cache may ignore `Vary` altogether. It could then serve
 * markdown to a browser, or one reader's language to another. Only Vercel's cache is known to be safe.
 */
function withoutSharedCaches({ plan: { decision }, hooked }: Exchange, headers: HeaderMap): HeaderMap {
  const { target } = decision;
  const isPinned = target.kind !== 'page' || (target.suffix && !/\baccept-language\b/i.test(headers.vary ?? ''));
  const isSafe = isPinned || hooked || onVercel();
  return isSafe ? headers : withoutPrivateCors(keptPrivate(headers));
}

/** It differs for each variant and each form of URL, so that no cache behind the rewrite mixes them. */
function handlerPath({ site, decision, subject, mayBeGuarded }: Planned): string {
  const { target, locale, format } = decision;
  const base = site.basePath + HANDLER_PREFIX;
  const live = mayBeGuarded || ('skipsRecord' in subject && subject.skipsRecord) ? '-live' : '';
  if (subject.kind === 'file') return `${base}/file${live}${encodePath(target.path)}`;
  const pins = `${target.suffix ? 'pinned' : 'open'}-${target.locale ? 'pinned' : 'open'}`;
  const suffix = (decision.outcome === 'choices' ? target.suffix : '') + formatOf(format).suffix;
  const source = subject.kind === 'derived' ? 'app' : locale;
  return `${base}/${pins}${live}/${source}${encodePath(target.path.replace(/\/?$/, '/index'))}${suffix}`;
}

/**
 * Rewrites the request to the route handler, whose own request for the HTML then meets the app's middleware. Headers
 * from middleware and next.config override the handler's, so those that the app has set are merged here.
 */
export async function toHandler(exchange: Exchange, signer: Signer): Promise<Response> {
  const { request, url, plan, runner, internal } = exchange;
  const { site: _site, decision: _decision, ifMissing: _ifMissing, ...planned } = plan;
  const headers = new Headers();
  const merged = withoutSharedCaches(exchange, withAppHeaders(exchange, headers));
  for (const name of [...SHARED_HEADERS, ...VARIANT_HEADERS])
    if (merged[name] && (name === 'vary' || headers.has(name))) headers.set(name, merged[name]);
  if (headers.has('cache-control') && hasCredentials((name) => request.headers.get(name)))
    headers.set('cache-control', privately(headers.get('cache-control')!));
  const handlerPlan: HandlerPlan = { ...planned, headers: merged, isOurs: internal && true };
  const isFile = plan.subject.kind === 'file';
  forward(request, headers, {
    [PLAN_HEADER]: await signer.sign(PLAN_HEADER, handlerPlan),
    // Next would gzip a 206, whose Content-Range counts unencoded bytes.
    ...(isFile && request.headers.has('range') && { 'accept-encoding': 'identity' }),
  });
  runner.forwardCookies(headers);
  headers.set(REWRITE_HEADER, rewriteUrl(request, handlerPath(plan), isFile ? '' : url.search));
  return new Response(null, { headers });
}

/** A response of our own, such as a 406. `headers` holds what the app's middleware added. */
export function noticeResponse(exchange: Exchange, notice: Notice, headers: Headers): Response {
  const { plan, request, url, runner } = exchange;
  const merged = withoutSharedCaches(exchange, withAppHeaders(exchange, headers));
  const isPersonal =
    runner.cookies.length > 0 || (runner.runs > 0 && hasCredentials((name) => request.headers.get(name)));
  setAll(headers, isPersonal && plan.headers['cache-control'] ? withoutPrivateCors(keptPrivate(merged)) : merged);
  setAll(headers, notice.headers);
  // Next wants an absolute Location, and makes it relative again.
  if (notice.headers.location) headers.set('location', url.origin + notice.headers.location);
  return new Response(notice.body || null, { status: notice.status, headers });
}

/** Adds a page's headers to a response that continues to it, where no hook will do that after it is rendered. */
export function describePage(exchange: Exchange, headers: Headers, isAppsOwn: boolean, isPersonal: boolean): void {
  const { request, plan } = exchange;
  const { site, decision, subject } = plan;
  // Next would take a Cache-Control from here over a dynamic page's own `no-store`.
  const { 'cache-control': _cacheControl, ...rest } = withAppHeaders(exchange, headers);
  if (subject.kind === 'page' && isAppsOwn)
    for (const name of VARIANT_HEADERS) if (headers.has(name) || mayBeNavigation(request.headers)) delete rest[name];
  setAll(headers, rest);
  // Next will overwrite Vary, so any cache but Vercel's, which is behind the middleware, could mix languages. A guarded
  // page must also be private, although a static page has its own `s-maxage`.
  const choseLanguage = !decision.target.locale && isMultilingual(site);
  const isUnshareable = choseLanguage || isPersonal || !isShareable(plan.headers['cache-control'] ?? '');
  if (decision.settings.private || (isUnshareable && isRead(request.method) && !onVercel()))
    headers.set('cache-control', PRIVATE_CACHE_CONTROL);
}

/** A redirect to `location`, with the status and the other headers of `init`. */
export function redirectedTo(location: string, init: ResponseInit): Response {
  const response = new Response(null, { status: init.status, headers: init.headers });
  response.headers.set('location', location);
  return response;
}
