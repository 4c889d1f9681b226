// Answers a request for a page's markdown or other format, for both the hook and the route handler.
import { isPrerendered, routeInfoOf, type AppAnswer, type FetchHtml } from '../../../derive/answer.js';
import { recordedVariants, recordOf, type PageRef } from '../../../derive/variants.js';
import type { Conversion } from '../../../derive/converter.js';
import { tenantVariants } from '../../../derive/tenant.js';
import { hiddenIn, isFitToList, listedSelector } from '../../../derive/withhold.js';
import { isShareable, joinVary, privately } from '../../../http/merge.js';
import { resolveTarget } from '../../../http/target.js';
import { VARIANTS_SUFFIX } from '../../../http/urls.js';
import { keyOf } from '../../../store/prerender-record.js';
import { mapFewAtOnce } from '../../../system/few-at-once.js';
import { ownHref } from '../../../routing/own-page.js';
import type { DerivedSubject } from '../../../routing/plan.js';
import type { Reply } from '../reply.js';
import { currentPublicPage } from '../is-current.js';
import { fetchAsRequester, fetchAnonymously } from './fetch-html.js';
import { getAnonymousPage } from './public-pages.js';
import { baseOf, htmlReply, redirectReply, refusalReply, relayed } from './relay.js';
import { stateOf } from './state.js';
import { forHost, tenantCacheControl } from './tenants.js';
import { headersOf, variantReply, type VariantRequest } from './variant.js';

function refOf({ subject }: VariantRequest): PageRef {
  return subject.kind === 'variant' ? { path: subject.path, locale: subject.locale } : { path: subject.path };
}

/** Where a redirect leads, if that is only another spelling of the page that was asked for. */
function respelled(request: VariantRequest, { status, headers: { location } }: AppAnswer): string | undefined {
  const { subject, store } = request;
  const base = baseOf(request);
  const url = status >= 300 && status < 400 && location && URL.canParse(location, base.href) && new URL(location, base);
  if (!url || url.origin !== base.origin || url.search !== base.search) return undefined;
  const { path, locale, suffix } = resolveTarget(store.index.site, url.pathname);
  const isSame =
    subject.kind === 'derived'
      ? stateOf(store).map.pathOf(url.pathname) === subject.path
      : path === subject.path && locale === subject.locale && !suffix;
  return isSame ? url.pathname + url.search : undefined;
}

/**
 * The selectors of the `<PageList>` items to leave out. The HTML may have been prerendered before it was known which
 * pages are private.
 */
async function withheldFrom({ store, requester }: VariantRequest, page: PageRef): Promise<string[]> {
  if (store.prerenderRecord) return hiddenIn(store, page, store.prerenderRecord.withheld);
  const lists = recordOf(store, page)?.lists ?? [];
  const fetchHtml = fetchAnonymously(store.index.site.origin, requester);
  const hidden = await mapFewAtOnce(lists, 8, async ([path, locale]) => {
    const anonymous = await getAnonymousPage(store, fetchHtml, { path, locale }).catch(() => undefined);
    return anonymous && isFitToList(recordOf(store, { path, locale })!, anonymous)
      ? []
      : listedSelector(store.index.site, { path, locale });
  });
  return hidden.flat();
}

/** Whether an anonymous visitor gets the same content, so that a shared cache may keep it. */
async function isSameForAnonymous(
  request: VariantRequest,
  answer: AppAnswer,
  { content }: Conversion & { kind: 'page' },
): Promise<boolean> {
  const { store, subject, requester } = request;
  if (answer.cookies?.length) return false;
  if (
    content === '' ||
    (isPrerendered(answer) && routeInfoOf(answer)?.mayBeGuarded === false && !store.index.routes.wrapped)
  )
    return true;
  const { converter, shared } = stateOf(store);
  const page = refOf(request);
  const key = `${requester.tenant?.origin} ${subject.href} ${content}`;
  if (shared.has(key)) return true;
  const theirs = await fetchAnonymously(store.index.site.origin, requester)(subject.href, { language: page.locale });
  const conversion = await converter.of(page, theirs, { search: searchOf(request) });
  const isSame = conversion.kind === 'page' && conversion.content === content;
  if (isSame) shared.set(key, true);
  return isSame;
}

function searchOf({ subject }: VariantRequest): string {
  return subject.kind === 'derived' ? subject.search : '';
}

/** Turns a request for a suffix URL such as `/x.md` into one for the page or file that is literally named so. */
function literally(request: VariantRequest, subject: DerivedSubject): VariantRequest {
  const plan = {
    ...request.plan,
    headers: { ...request.plan.headers, link: '', vary: joinVary('Accept', request.plan.headers.vary ?? '') },
  };
  return {
    ...request,
    plan,
    subject: { ...subject, ...subject.literal!, suffix: '', literal: undefined, middlewareResult: undefined },
  };
}

async function replyFromHtml(request: VariantRequest, answer: AppAnswer): Promise<Reply> {
  const { store, subject, requester } = request;
  const page = refOf(request);
  const conversion = await stateOf(store).converter.of(page, answer, {
    search: searchOf(request),
    hide: await withheldFrom(request, page),
  });
  if (
    subject.kind === 'derived' &&
    subject.literal &&
    (conversion.kind === 'other' || (conversion.kind === 'refusal' && conversion.status === 404))
  ) {
    const second = await fetchAsRequester(store.index.site.origin, requester)(subject.literal.href);
    if (second.status === 200)
      return { ...(await replyFromHtml(literally(request, subject), second)), cookies: second.cookies };
  }
  if (conversion.kind === 'other') {
    return subject.suffix
      ? refusalReply(request, answer, { kind: 'refusal', status: 404, headers: {} })
      : relayed(answer);
  }
  if (conversion.kind === 'refusal') return refusalReply(request, answer, conversion);

  const headers = {
    ...headersOf(request, { ...conversion, prerendered: isPrerendered(answer) }),
    ...tenantCacheControl(requester),
  };
  const cacheControl = headers['cache-control'] ?? 'no-cache';
  if (isShareable(cacheControl) && !(await isSameForAnonymous(request, answer, conversion)))
    headers['cache-control'] = privately(cacheControl);
  const isHtml = subject.format === 'html' && subject.suffix !== VARIANTS_SUFFIX;
  if (isHtml) return htmlReply(request, answer, headers);
  return variantReply(request, tenantVariants(store, conversion.variants), headers);
}

/**
 * Fetches for Next's client router. Next hides `_rsc` from middleware and redirects a request that lacks it, so that
 * redirect is followed.
 */
async function fetchAsRouter(fetchHtml: FetchHtml, href: string): Promise<AppAnswer> {
  const answer = await fetchHtml(href);
  const { location = '' } = answer.headers;
  const isSame = location.split('?', 1)[0] === href.split('?', 1)[0];
  return answer.status === 307 && isSame && /[?&]_rsc\b/.test(location) ? fetchHtml(location) : answer;
}

/** Fetches the page's HTML with the requester's credentials, and converts it. */
async function liveReply(request: VariantRequest): Promise<Reply> {
  const { store, subject, requester } = request;
  const { origin } = store.index.site;
  // Without the hook, the middleware cannot recognise a client navigation, so one can arrive here. Relay it to the app.
  if (subject.kind === 'derived' && subject.literal && requester.headers.rsc) {
    return relayed(await fetchAsRouter(fetchAsRequester(origin, requester, { asSent: true }), subject.literal.href));
  }
  const fetchHtml = fetchAsRequester(origin, requester, { middlewareResult: subject.middlewareResult });
  const options = { language: refOf(request).locale };
  const first = await fetchHtml(subject.href, options);
  const href = respelled(request, first);
  const answer = href ? await fetchHtml(href, options) : first;
  const reply = await replyFromHtml(request, answer);
  return { ...reply, cookies: [...(answer.cookies ?? []), ...(reply.cookies ?? [])] };
}

/**
 * Answers a request for a page's format: from the prerender record if the page is public and current, or else by
 * fetching the app's HTML.
 */
export async function pageReply(request: VariantRequest): Promise<Reply> {
  const { store, subject } = request;
  const page = refOf(request);
  const moved = store.prerenderRecord?.moved[keyOf(page)];
  if (moved) return redirectReply(request, 308, ownHref(store.index.site, moved) + baseOf(request).search);

  const publicPage = subject.skipsRecord ? undefined : currentPublicPage(store, page);
  const isHtml = subject.format === 'html' && subject.suffix !== VARIANTS_SUFFIX;
  // The app may have a page whose path really ends in the suffix, such as `/x.md`.
  const hasLiteralPage =
    subject.kind === 'derived' && subject.literal && store.prerenderRecord?.publicPages[subject.literal.path];
  if (hasLiteralPage) return { ...(await liveReply(literally(request, subject))), live: true };
  if (!publicPage || isHtml || (subject.kind === 'derived' && subject.route !== publicPage.route))
    return { ...(await liveReply(await forHost(request))), live: true };
  const variants = recordedVariants(store, page, publicPage);
  return variantReply(
    request,
    variants,
    headersOf(request, { variants, headers: publicPage.headers, prerendered: true }),
  );
}
