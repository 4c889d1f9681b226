import { textOf, type PageRef, type Variants } from '../../../derive/variants.js';
import { FetchHtmlError } from '../../../derive/answer.js';
import { tenantOf } from '../../../derive/tenant.js';
import { hrefOf } from '../../../derive/anonymous.js';
import type { Coding } from '../../../http/encoding.js';
import { notFound } from '../../../http/notice.js';
import { ASSET_PREFIX, isUnder, PRIVATE_CACHE_CONTROL } from '../../../http/site.js';
import { encodePath } from '../../../http/urls.js';
import { openBody, storedCodings } from '../../../store/body.js';
import { keyOf } from '../../../store/prerender-record.js';
import type { Store } from '../../../store/read.js';
import type { StoredFile } from '../../../store/types.js';
import { languagePrefixOf } from '../../../routing/app-page.js';
import type { Plan } from '../../../routing/plan.js';
import { noticeReply, replyWith, type Reply, type Terms } from '../reply.js';
import { indexesFor, type IndexOrAsset } from './current-indexes.js';
import { fetchAsRequester, fetchAnonymously, type Requester } from './fetch-html.js';
import { publicPageListOf, getAnonymousPage } from './public-pages.js';
import { failureReply } from './relay.js';
import { stateOf } from './state.js';
import { scopeOfIndexes, tenantCacheControl, type Scope } from './tenants.js';

/** The most pages that are checked for access to one file, such as an image that many pages share. */
const MAX_USERS = 5;

/**
 * The file that stands beside a source, for those who get a page that uses it. The app may rotate the reader's token
 * when it is asked for such a page, so the cookies that it sets are added to `cookies`.
 */
async function assetFor(
  { store, requester }: Scope,
  file: StoredFile,
  cookies: string[],
): Promise<IndexOrAsset | undefined> {
  const { site } = store.index;
  const { moved = {}, publicPages = {} } = store.prerenderRecord ?? {};
  const isRecorded = (page: PageRef): number => Number(publicPages[keyOf(page)]?.whole === true);
  const users = file
    .users!.map(([path, locale]): PageRef => ({ path, locale }))
    .map((page): PageRef => (moved[keyOf(page)] ? { path: moved[keyOf(page)]! } : page))
    .sort((a, b) => isRecorded(b) - isRecorded(a))
    .slice(0, MAX_USERS);
  const showsFile = async ({ whole, body }: Variants): Promise<boolean> =>
    whole || (await textOf(store, await body('markdown'))).includes(file.hash);
  for (const page of users) {
    const anonymous = await getAnonymousPage(store, fetchAnonymously(site.origin, requester), page);
    if (anonymous && (await showsFile(anonymous.variants))) return file;
  }
  for (const page of users) {
    const headers = { ...requester.headers, ...(cookies.length > 0 && { 'set-cookie': cookies }) };
    const fetchHtml = fetchAsRequester(site.origin, { ...requester, headers });
    const answer = await fetchHtml(hrefOf(site, page), { language: page.locale });
    cookies.push(...(answer.cookies ?? []));
    const conversion = await stateOf(store).converter.of(page, answer);
    if (conversion.kind === 'page' && (await showsFile(conversion.variants))) return { ...file, private: true };
  }
}

/** The file at `path`, if this requester may have it. */
async function assetReply(scope: Scope, plan: Plan & Terms, path: string): Promise<Reply> {
  const stored = scope.store.index.files[path];
  const cookies: string[] = [];
  const reply = await send(scope, plan, stored?.users ? await assetFor(scope, stored, cookies) : stored);
  if (cookies.length === 0) return reply;
  return { ...reply, cookies, headers: { ...reply.headers, 'cache-control': PRIVATE_CACHE_CONTROL } };
}

async function indexReply(scope: Scope, plan: Plan & Terms, path: string): Promise<Reply> {
  const { store, requester } = scope;
  const { site } = store.index;
  // robots.txt holds no text of any page.
  if (path === '/robots.txt' && !tenantOf(store)) return send(scope, plan, store.index.files[path]);

  const [pageList, fetchHtml] = [publicPageListOf(store), fetchAnonymously(site.origin, requester)];
  const holdsText = path.includes('/llms-full');
  const listing = pageList.isFinal
    ? undefined
    : await (holdsText ? pageList.fresh(fetchHtml) : pageList.list(fetchHtml));
  const files = listing ? await indexesFor(listing, store) : store.prerenderRecord!.files;
  // A language with no index of its own redirects to the unprefixed URL. The default language's index is served without
  // a redirect, since the app's middleware may have redirected here.
  const unprefixed = path.slice((languagePrefixOf(path)?.length ?? -1) + 1);
  const file = files[path] ?? (isUnder(path, `/${site.locales[site.defaultLocale]}`) ? files[unprefixed] : undefined);
  if (!file && files[unprefixed])
    return { status: 307, headers: { location: site.basePath + encodePath(unprefixed), 'cache-control': 'no-cache' } };
  // An index that lacks pages which could not be read says so, and no cache may keep it.
  const cacheControl = listing?.missing ? { 'cache-control': 'no-store' } : tenantCacheControl(requester);
  const terms = { ...plan, headers: { ...plan.headers, ...cacheControl } };
  return { ...(await send(scope, terms, file)), live: !pageList.isFinal };
}

/** Answers a request for an index, or for an asset of a source. */
export async function fileReply(store: Store, plan: Plan & Terms, path: string, requester: Requester): Promise<Reply> {
  if (path.startsWith(`${ASSET_PREFIX}/`)) return assetReply({ store, requester }, plan, path);
  try {
    return await indexReply(await scopeOfIndexes({ store, requester }), plan, path);
  } catch (error) {
    if (!(error instanceof FetchHtmlError)) throw error;
    const reply = failureReply({ plan }, 503, 'The app has not said which pages it publishes.');
    return { ...reply, headers: { ...reply.headers, 'retry-after': '10', 'cache-control': 'no-store' } };
  }
}

async function send({ store, requester }: Scope, plan: Plan & Terms, file: IndexOrAsset | undefined): Promise<Reply> {
  if (!file) return noticeReply(notFound(store.index.site, plan.error));
  const { hash, contentType, bytes, compressed } = file;
  const headers = { ...plan.headers };
  if (file.language) headers['content-language'] = file.language;
  if (file.private) headers['cache-control'] = PRIVATE_CACHE_CONTROL;
  const ready = compressed ? storedCodings(store, 'file') : (['identity'] as const);
  const source = bytes ? { bytes } : { ready, load: (coding: Coding) => openBody(store, hash, coding) };
  const terms = { headers, codings: plan.codings, recoded: plan.recoded && compressed };
  return replyWith({ tag: hash, contentType, ranges: true, ...source }, terms, requester.conditions);
}
