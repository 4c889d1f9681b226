import { textOf, type PageRef } from '../../../derive/variants.js';
import type { AnonymousPage } from '../../../derive/listed.js';
import { FetchHtmlError } from '../../../derive/answer.js';
import { tenantOf } from '../../../derive/tenant.js';
import { hrefOf } from '../../../derive/anonymous.js';
import type { Coding } from '../../../http/encoding.js';
import { failure, notFound } from '../../../http/notice.js';
import { ASSET_PREFIX, isUnder, PRIVATE_CACHE_CONTROL } from '../../../http/site.js';
import { encodePath } from '../../../http/urls.js';
import { openBody, storedCodings } from '../../../store/body.js';
import { keyOf } from '../../../store/prerender-record.js';
import type { Store } from '../../../store/read.js';
import type { StoredFile } from '../../../store/types.js';
import { languagePrefixOf } from '../../../routing/app-page.js';
import type { Plan } from '../../../routing/plan.js';
import { noticeReply, replyWith, type Reply, type Terms } from '../reply.js';
import { fetchAsRequester, fetchAnonymously, type Requester } from './fetch-html.js';
import { currentIndexes, type Indexes } from './current-indexes.js';
import { publicPageListOf, getAnonymousPage } from './public-pages.js';
import { stateOf } from './state.js';
import { scopeOfIndexes, tenantCacheControl } from './tenants.js';

/** The most pages that are checked for access to one file, such as an image that many pages share. */
const MAX_USERS = 5;

/** Whether the page, as someone gets it, shows or links to the file. */
async function shows(
  store: Store,
  anonymous: Pick<AnonymousPage, 'variants'> | undefined,
  { hash }: StoredFile,
): Promise<boolean> {
  return (
    anonymous !== undefined &&
    (anonymous.variants.whole || (await textOf(store, await anonymous.variants.body('markdown'))).includes(hash))
  );
}

/**
 * Who may have a file that stands beside a source: those who get a page that uses it. The app may rotate the reader's
 * token when it is asked for such a page, so the cookies that it sets are added to `cookies`.
 */
async function audienceOf(
  store: Store,
  file: StoredFile,
  requester: Requester,
  cookies: string[],
): Promise<'anyone' | 'requester' | undefined> {
  const { site } = store.index;
  const isRecorded = (page: PageRef): number => Number(store.prerenderRecord?.publicPages[keyOf(page)]?.whole === true);
  const users = file
    .users!.map(([path, locale]): PageRef => {
      const moved = store.prerenderRecord?.moved[keyOf({ path, locale })];
      return moved ? { path: moved } : { path, locale };
    })
    .sort((a, b) => isRecorded(b) - isRecorded(a))
    .slice(0, MAX_USERS);
  const anonymous = fetchAnonymously(site.origin, requester);
  for (const page of users)
    if (await shows(store, await getAnonymousPage(store, anonymous, page), file)) return 'anyone';
  for (const page of users) {
    const headers = { ...requester.headers, ...(cookies.length > 0 && { 'set-cookie': cookies }) };
    const fetchHtml = fetchAsRequester(site.origin, { ...requester, headers });
    const answer = await fetchHtml(hrefOf(site, page), { language: page.locale });
    cookies.push(...(answer.cookies ?? []));
    const conversion = await stateOf(store).converter.of(page, answer);
    if (conversion.kind === 'page' && (await shows(store, conversion, file))) return 'requester';
  }
  return undefined;
}

/** The file at `path`, if this requester may have it. */
async function assetReply(store: Store, plan: Plan & Terms, path: string, requester: Requester): Promise<Reply> {
  const stored = store.index.files[path];
  if (!stored?.users) return send(store, plan, stored, requester);
  const cookies: string[] = [];
  const audience = await audienceOf(store, stored, requester, cookies);
  const file = audience && (audience === 'anyone' ? stored : { ...stored, private: true });
  const reply = await send(store, plan, file, requester);
  if (cookies.length === 0) return reply;
  return { ...reply, cookies, headers: { ...reply.headers, 'cache-control': PRIVATE_CACHE_CONTROL } };
}

function unavailableReply(plan: Plan): Reply {
  const reply = noticeReply(
    failure(503, 'Service Unavailable', 'The app has not said which pages it publishes.', plan.error),
  );
  return { ...reply, headers: { ...reply.headers, 'retry-after': '10', 'cache-control': 'no-store' } };
}

/** Answers a request for an index, or for an asset of a source. */
export async function fileReply(main: Store, plan: Plan & Terms, path: string, reader: Requester): Promise<Reply> {
  if (path.startsWith(`${ASSET_PREFIX}/`)) return assetReply(main, plan, path, reader);
  const scope = await scopeOfIndexes({ store: main, requester: reader }).catch(() => undefined);
  if (!scope) return unavailableReply(plan);
  const { store, requester } = scope;
  const { site } = store.index;
  // robots.txt holds no text of any page.
  if (path === '/robots.txt' && !tenantOf(store)) return send(store, plan, store.index.files[path], requester);

  const indexes = await currentIndexes(store, fetchAnonymously(site.origin, requester), path).catch(
    (error: unknown) => {
      if (!(error instanceof FetchHtmlError)) throw error;
    },
  );
  if (!indexes) return unavailableReply(plan);
  const { files, isPartial } = indexes;
  // A language with no index of its own redirects to the unprefixed URL. The default language's index is served without
  // a redirect, since the app's middleware may have redirected here.
  const unprefixed = path.slice((languagePrefixOf(path)?.length ?? -1) + 1);
  const file = files[path] ?? (isUnder(path, `/${site.locales[site.defaultLocale]}`) ? files[unprefixed] : undefined);
  if (!file && files[unprefixed])
    return { status: 307, headers: { location: site.basePath + encodePath(unprefixed), 'cache-control': 'no-cache' } };
  const cacheControl = isPartial ? { 'cache-control': 'no-store' } : tenantCacheControl(requester);
  const terms = { ...plan, headers: { ...plan.headers, ...cacheControl } };
  return { ...(await send(store, terms, file, requester)), live: !publicPageListOf(store).isFinal };
}

async function send(
  store: Store,
  plan: Plan & Terms,
  file: Indexes['files'][string] | undefined,
  requester: Requester,
): Promise<Reply> {
  if (!file) return noticeReply(notFound(store.index.site, plan.error));
  const { hash, contentType, bytes, compressed } = file;
  const headers = { ...plan.headers };
  if (file.language) headers['content-language'] = file.language;
  if (file.private) headers['cache-control'] = PRIVATE_CACHE_CONTROL;
  const source = bytes
    ? { load: async (coding: Coding) => (coding === 'identity' ? bytes : undefined) }
    : {
        ready: compressed ? storedCodings(store, 'file') : (['identity'] as const),
        load: (coding: Coding) => openBody(store, hash, coding),
      };
  const terms = { headers, codings: plan.codings, recoded: plan.recoded && compressed };
  return replyWith({ tag: hash, contentType, ranges: true, ...source }, terms, requester.conditions);
}
