// Makes a page's markdown or other format from the app's answer to a request for its HTML.
import pMap from 'p-map';
import { carriedFrom, isPrerendered, routeInfoOf, type AppAnswer } from '../../../derive/answer.js';
import { recordedVariants, type PageRef } from '../../../derive/variants.js';
import type { Conversion, Converted, Refusal } from '../../../derive/converter.js';
import { remembered } from '../../../derive/remember.js';
import { hiddenIn, isFitToList, withheldIn } from '../../../derive/withhold.js';
import { isShareable, joinVary } from '../../../http/merge.js';
import { VARIANTS_SUFFIX } from '../../../http/urls.js';
import { onCustomServer, onVercel } from '../../../next-internals/quirks.js';
import { keyOf } from '../../../store/prerender-record.js';
import { mediaTypeOf } from '../../../system/client.js';
import { hashOf } from '../../../system/hash.js';
import { appPageHref } from '../../../routing/app-page.js';
import type { DerivedSubject } from '../../../routing/plan.js';
import { keptPrivate, settle } from '../../../routing/settle.js';
import type { Reply } from '../reply.js';
import { currentPublicPage } from '../is-current.js';
import { fetchAsRequester, fetchAnonymously } from './fetch-html.js';
import { getAnonymousPage } from './public-pages.js';
import { after, baseOf, carrying, htmlReply, redirectReply, refusalReply, relayed } from './relay.js';
import { sectionAt } from './section.js';
import { stateOf } from './state.js';
import { forHost, tenantCacheControl } from './tenants.js';
import { headersOf, variantReply, type VariantRequest } from './variant.js';

function refOf({ subject }: VariantRequest): PageRef {
  return subject.kind === 'variant' ? { path: subject.path, locale: subject.locale } : { path: subject.path };
}

function wantsHtml({ subject }: VariantRequest): boolean {
  return subject.format === 'html' && subject.suffix !== VARIANTS_SUFFIX;
}

/** A custom server may have guards that no matcher tells of. */
function mayBeGuarded({ plan }: VariantRequest): boolean {
  return plan.mayBeGuarded !== false || onCustomServer();
}

/** The keys of the listed pages to leave out. The HTML may have been prerendered before it was known which are private. */
async function withheldFrom({ store, requester }: VariantRequest, page: PageRef): Promise<string[]> {
  if (store.prerenderRecord) return store.prerenderRecord.withheld;
  const fetchHtml = fetchAnonymously(store.index.site.origin, requester);
  const keyIfWithheld = async (listed: PageRef): Promise<string | []> =>
    isFitToList(store, listed, await getAnonymousPage(store, fetchHtml, listed)) ? [] : keyOf(listed);
  return (await pMap(withheldIn(store, page, 'all'), keyIfWithheld, { concurrency: 8 })).flat();
}

/** Converts the app's answer. The build has converted it already if it is the HTML that `postbuild` got. */
async function convert(request: VariantRequest, answer: AppAnswer): Promise<Conversion> {
  const { store, subject } = request;
  const page = refOf(request);
  const publicPage = store.prerenderRecord?.publicPages[keyOf(page)];
  if (publicPage && answer.status === 200 && publicPage.html === hashOf(answer.body)) {
    const headers = carriedFrom(answer, publicPage.headers?.['x-robots-tag']);
    const variants = recordedVariants(store, page, publicPage);
    return { kind: 'page', content: publicPage.html, headers, variants, reading: publicPage };
  }
  const search = subject.kind === 'derived' ? subject.search : '';
  const formats = subject.format === 'html' || subject.suffix === VARIANTS_SUFFIX ? [] : [subject.format];
  // A section is found by the headings in the JSON.
  if (formats[0] === 'markdown' && sectionAt(subject.href)) formats.push('json');
  const hide = hiddenIn(store, page, await withheldFrom(request, page));
  return stateOf(store).converter.of(page, answer, { search, formats, hide, signal: request.requester.signal });
}

/**
 * Whether an anonymous visitor gets the same content, so that a shared cache may keep it. That visitor is never sent
 * the reader's query, which may hold a token.
 */
async function isSameForAnonymous(request: VariantRequest, answer: AppAnswer, content: string): Promise<boolean> {
  const { store, subject, requester } = request;
  // Vercel does not say that a page is only partly prerendered.
  if (isPrerendered(answer) && !mayBeGuarded(request) && !onVercel()) return true;
  const href = subject.href.split('?', 1)[0]!;
  return remembered(stateOf(store).shared, `${requester.tenant?.origin} ${href} ${content}`, async () => {
    const fetchHtml = fetchAnonymously(store.index.site.origin, requester);
    const theirs = await fetchHtml(href, { language: refOf(request).locale });
    // Other readers wait for this answer too.
    const conversion = await convert({ ...request, requester: { ...requester, signal: undefined } }, theirs);
    return conversion.kind === 'page' && conversion.content === content;
  }).catch(() => false);
}

/** Turns a request for a suffix URL such as `/x.md` into one for the page or file that is literally named so. */
function literally(request: VariantRequest, subject: DerivedSubject): VariantRequest {
  const headers = { ...request.plan.headers, link: '', vary: joinVary('Accept', request.plan.headers.vary ?? '') };
  const literal = { ...subject, ...subject.literal!, suffix: '', literal: undefined, skipsRecord: true };
  return { ...request, plan: { ...request.plan, headers, mayBeGuarded: true, subject: literal }, subject: literal };
}

function fetchHtml({ store, subject, requester }: VariantRequest): Promise<AppAnswer> {
  const asSent = subject.kind === 'derived' && subject.asSent;
  return fetchAsRequester(store.index.site.origin, requester, { asSent })(subject.href);
}

/**
 * Fetches for Next's client router. Next hides `_rsc` from middleware and redirects a request that lacks it, so that
 * redirect is followed.
 */
async function fetchAsRouter({ store, requester }: VariantRequest, href: string): Promise<AppAnswer> {
  const fetch = fetchAsRequester(store.index.site.origin, requester, { asSent: true });
  const answer = await fetch(href);
  const { location = '' } = answer.headers;
  const isSame = location.split('?', 1)[0] === href.split('?', 1)[0];
  return answer.status === 307 && isSame && /[?&]_rsc\b/.test(location) ? fetch(location) : answer;
}

/** The request for a redirect's target, if the reader who was sent there in this format would come back here. */
function respelled(request: VariantRequest, { status, location }: Refusal): VariantRequest | undefined {
  const { plan, subject } = request;
  if (status >= 400 || !location || !subject.suffix) return undefined;
  if (redirectReply(request, status, location).headers.location !== plan.href) return undefined;
  const { pathname, search } = new URL(location, baseOf(request));
  // With no `href` in the plan, a second such redirect is not followed.
  return { ...request, plan: { ...plan, href: '' }, subject: { ...subject, href: pathname + search } };
}

async function convertedReply(request: VariantRequest, answer: AppAnswer, conversion: Converted): Promise<Reply> {
  const { variants, content } = conversion;
  const described = headersOf(request, variants.meta, conversion.headers, isPrerendered(answer));
  let headers = { ...described, ...tenantCacheControl(request.requester) };
  if (isShareable(headers['cache-control'] ?? '') && !(await isSameForAnonymous(request, answer, content)))
    headers = keptPrivate(headers);
  return wantsHtml(request) ? htmlReply(request, answer, headers) : variantReply(request, variants, headers);
}

async function replyTo(given: VariantRequest, answer: AppAnswer): Promise<Reply> {
  const info = routeInfoOf(answer);
  const settled = settle(stateOf(given.store).map, { ...given.plan, subject: given.subject }, info?.route);
  const { plan, requester } = after(answer, settled, given.requester, mayBeGuarded(given));
  const isHtml = mediaTypeOf(answer) === 'text/html';
  const isPage = isHtml && answer.status === 200 && (plan.subject.kind === 'variant' || info?.routed !== false);
  const asked = { ...given, plan, requester, subject: plan.subject };
  const request = isPage ? await forHost(asked) : asked;
  const { store, subject } = request;
  const conversion = isPage || answer.status >= 300 ? await convert(request, answer) : undefined;
  if (conversion?.kind === 'page') return convertedReply(request, answer, conversion);

  const refusal = conversion?.kind === 'refusal' ? conversion : undefined;
  const isAbsent = refusal
    ? refusal.status === 404
    : subject.suffix !== '' && subject.kind === 'derived' && info?.routed === false;
  // A route that reads a file by its slug fails with a 500 where there is none.
  const moved = (isAbsent || answer.status === 500) && store.prerenderRecord?.moved[keyOf(refOf(request))];
  if (moved) return redirectReply(request, 308, appPageHref(store.index.site, moved) + baseOf(request).search);
  if (isAbsent && subject.kind === 'derived' && subject.literal) {
    const literal = literally(request, subject);
    const second = await fetchHtml(literal);
    if (second.status === 200) return pageReply(literal, second);
  }
  const again = refusal && respelled(request, refusal);
  if (again) return pageReply(again, await fetchHtml(again));
  if (isAbsent && !refusal) return refusalReply(request, { kind: 'refusal', status: 404, headers: {} });
  // What is no page, and a refusal that the app wrote in another format than HTML, go out as they are.
  const isForeign = subject.kind === 'derived' && subject.asSent && info?.route === undefined;
  const isReadable = !isHtml || (wantsHtml(request) && plan.error === 'html');
  if (!refusal || isForeign || (isReadable && !refusal.location)) return relayed(answer, plan.headers);
  return refusalReply(request, refusal);
}

/** The reply from the prerender record, if nothing of the app's could answer this request otherwise. */
function recordedReply(request: VariantRequest): Promise<Reply> | undefined {
  const { store, subject } = request;
  if (subject.skipsRecord || mayBeGuarded(request) || wantsHtml(request)) return undefined;
  const page = refOf(request);
  const publicPage = currentPublicPage(store, page);
  if (publicPage?.mayBeGuarded !== false || (subject.kind === 'derived' && publicPage.route !== subject.path))
    return undefined;
  const variants = recordedVariants(store, page, publicPage);
  return variantReply(request, variants, headersOf(request, variants.meta, publicPage.headers ?? {}, true));
}

/** Answers a request for a page's format. The hook gives `answer`. Without it the app is asked, unless it need not be. */
export async function pageReply(request: VariantRequest, answer?: AppAnswer): Promise<Reply> {
  const { store, subject, requester } = request;
  if (subject.kind === 'derived' && subject.literal) {
    // Without the hook, the middleware cannot recognise a client navigation, so one can arrive here.
    if (requester.headers.rsc) return relayed(await fetchAsRouter(request, subject.literal.href));
    // The app has a page whose path really ends in the suffix, such as `/x.md`.
    if (store.prerenderRecord?.publicPages[subject.literal.path]) return pageReply(literally(request, subject));
  }
  if (answer) return carrying(answer, await replyTo(request, answer));
  return recordedReply(request) ?? pageReply(request, await fetchHtml(request));
}
