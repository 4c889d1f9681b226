import { FetchHtmlError } from '../../derive/answer.js';
import { StyleSheetError } from '../../derive/style-sheets.js';
import { HtmlLimitError } from '../../html/index.js';
import type { ErrorFormat } from '../../http/accept.js';
import { notFound } from '../../http/notice.js';
import type { Site } from '../../http/site.js';
import type { Store } from '../../store/read.js';
import { messageOf } from '../../system/errors.js';
import type { Plan, StoredSubject } from '../../routing/plan.js';
import type { Requester } from './app/fetch-html.js';
import { fileReply } from './app/files.js';
import { missingReply } from './app/missing.js';
import { pageReply } from './app/page.js';
import { failureReply } from './app/relay.js';
import { noticeReply, type Reply, type Terms } from './reply.js';

/**
 * The reply for another format, an index or an asset. If fetching the app's HTML fails, it is an error with none of the
 * page's text. Despite the name, the body need not be in the store: `pageReply` may convert it for this request.
 */
export async function storedReply(
  opening: Promise<Store>,
  plan: Plan & Terms,
  subject: StoredSubject,
  requester: Requester,
): Promise<Reply> {
  const failed = (status: number, detail: string): Reply => {
    const reply = failureReply({ plan }, status, detail);
    return { ...reply, headers: { ...reply.headers, 'cache-control': 'no-store' } };
  };
  try {
    const store = await opening;
    return await (subject.kind === 'file'
      ? fileReply(store, plan, subject.path, requester)
      : pageReply({ store, plan, subject, requester }));
  } catch (error) {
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
