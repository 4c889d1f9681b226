import { textOf, type PageRef } from '../../../derive/variants.js';
import type { AnonymousPage } from '../../../derive/listed.js';
import { hrefOf } from '../../../derive/anonymous.js';
import { CODINGS, type Coding } from '../../../http/encoding.js';
import { notFound } from '../../../http/notice.js';
import { ASSET_PREFIX, PRIVATE_CACHE_CONTROL } from '../../../http/site.js';
import { openBody } from '../../../store/body.js';
import { keyOf } from '../../../store/prerender-record.js';
import type { Store } from '../../../store/read.js';
import type { StoredFile } from '../../../store/types.js';
import type { Plan } from '../../../routing/plan.js';
import { noticeReply, replyWith, type Reply, type Terms } from '../reply.js';
import { fetchAsRequester, fetchAnonymously, type Requester } from './fetch-html.js';
import { publicPageListOf, getAnonymousPage, type Indexes } from './public-pages.js';
import { stateOf } from './state.js';

/** An image that many pages share is asked about on a few of them. */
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

/** Who may have a file that stands beside a source: those who get a page that uses it. */
async function audienceOf(
  store: Store,
  file: StoredFile,
  requester: Requester,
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
    const answer = await fetchAsRequester(site.origin, requester)(hrefOf(site, page), { language: page.locale });
    const conversion = await stateOf(store).converter.of(page, answer);
    if (conversion.kind === 'page' && (await shows(store, conversion, file))) return 'requester';
  }
  return undefined;
}

async function find(
  store: Store,
  path: string,
  requester: Requester,
): Promise<[Indexes[string] | undefined, live: boolean]> {
  const stored = store.index.files[path];
  if (stored?.users) {
    const audience = await audienceOf(store, stored, requester);
    return [audience && (audience === 'anyone' ? stored : { ...stored, private: true }), false];
  }
  // robots.txt holds no text of any page.
  if (path === '/robots.txt' || path.startsWith(`${ASSET_PREFIX}/`)) return [stored, false];
  const pageList = publicPageListOf(store);
  return [(await pageList.indexes(fetchAnonymously(store.index.site.origin, requester)))[path], !pageList.isFinal];
}

/** An index, or a file that stands beside a source. */
export async function fileReply(store: Store, plan: Plan & Terms, path: string, requester: Requester): Promise<Reply> {
  const [file, live] = await find(store, path, requester);
  if (!file) return noticeReply(notFound(store.index.site, plan.error));
  const { hash, contentType, bytes, compressed } = file;
  const headers = { ...plan.headers };
  if (file.language) headers['content-language'] = file.language;
  if (file.private) headers['cache-control'] = PRIVATE_CACHE_CONTROL;
  const source = bytes
    ? { load: async (coding: Coding) => (coding === 'identity' ? bytes : undefined) }
    : {
        ready: compressed ? CODINGS : (['identity'] as const),
        load: (coding: Coding) => openBody(store, hash, coding),
      };
  const terms = { headers, codings: plan.codings, recoded: plan.recoded && compressed };
  return {
    ...(await replyWith({ tag: hash, contentType, ranges: true, ...source }, terms, requester.conditions)),
    live,
  };
}
