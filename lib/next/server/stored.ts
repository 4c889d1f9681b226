import { FetchHtmlError, routeInfoOf, type AppAnswer, type FetchHtml } from '../../derive/answer.js';
import { BusyError } from '../../derive/budget.js';
import { StyleSheetError } from '../../derive/style-sheets.js';
import { HtmlLimitError } from '../../html/index.js';
import type { ErrorFormat } from '../../http/accept.js';
import { notFound } from '../../http/notice.js';
import type { Site } from '../../http/site.js';
import type { Store } from '../../store/read.js';
import { messageOf } from '../../system/errors.js';
import type { Plan, StoredSubject } from '../../routing/plan.js';
import { fetchAsRequester, type Requester } from './app/fetch-html.js';
import { fileReply } from './app/files.js';
import { missingReply } from './app/missing.js';
import { pageReply } from './app/page.js';
import { after, carrying, failureReply, relayed } from './app/relay.js';
import { noticeReply, type Reply, type Terms } from './reply.js';

/** An index or an asset, if the app's middleware lets the request through: ours then answers 204. */
async function guardedFileReply(
  store: Store,
  plan: Plan & Terms,
  path: string,
  requester: Requester,
  given?: AppAnswer,
): Promise<Reply> {
  if (!plan.mayBeGuarded && !given) return fileReply(store, plan, path, requester);
  const answer =
    given ?? (await fetchAsRequester(store.index.site.origin, requester, { asSent: true, asks: 'file' })(plan.href));
  if (answer.status !== 204 || !routeInfoOf(answer)) return carrying(answer, relayed(answer));
  const allowed = after(answer, plan, requester, plan.mayBeGuarded!);
  return carrying(answer, await fileReply(store, allowed.plan, path, allowed.requester));
}

/**
 * The reply for another format, an index or an asset. `answer` is the app's, where the hook has it already. If asking
 * the app fails, the reply is an error with none of the page's text.
 */
export async function storedReply(
  opening: Promise<Store>,
  plan: Plan & Terms,
  subject: StoredSubject,
  requester: Requester,
  answer?: AppAnswer,
): Promise<Reply> {
  const failed = (status: number, detail: string): Reply => {
    const reply = failureReply({ plan }, status, detail);
    const headers = { ...reply.headers, 'cache-control': 'no-store', ...(status === 503 && { 'retry-after': '5' }) };
    return { ...reply, headers, cookies: answer?.cookies };
  };
  try {
    const store = await opening;
    if (subject.kind === 'file') return await guardedFileReply(store, plan, subject.path, requester, answer);
    const fetchLinked: FetchHtml = (href) =>
      fetchAsRequester(store.index.site.origin, requester)(href, { isLinked: true });
    return await pageReply({ store, plan, subject, requester }, answer && { ...answer, fetchLinked });
  } catch (error) {
    // No one reads this. It is nginx's status for a client that has gone.
    if (requester.signal?.aborted) return { status: 499, headers: { 'cache-control': 'no-store' } };
    if (error instanceof BusyError) return failed(error.status, error.message);
    if (!(error instanceof FetchHtmlError || error instanceof HtmlLimitError || error instanceof StyleSheetError)) {
      console.error(error);
      return failed(500, "This format could not be made. The server's log says why. The page's HTML is not affected.");
    }
    console.warn(`next-negotiate: ${subject.path}: ${error.message}${error.cause ? ` ${messageOf(error.cause)}` : ''}`);
    const status = error instanceof FetchHtmlError ? error.status : error instanceof StyleSheetError ? 502 : 406;
    return failed(status, error.message);
  }
}

/** A negotiated 404. It names the nearest pages, unless the store cannot be read. */
export async function notFoundReply(
  opening: Promise<Store>,
  site: Site,
  requester: Requester,
  pathname: string,
  format: ErrorFormat,
): Promise<Reply> {
  try {
    return await missingReply(await opening, requester, pathname, format);
  } catch (error) {
    console.error(error);
    return noticeReply(notFound(site, format));
  }
}
