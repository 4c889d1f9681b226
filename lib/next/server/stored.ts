import { StyleSheetError } from '../../derive/style-sheets.js';
import { HtmlLimitError } from '../../html/index.js';
import type { Store } from '../../store/read.js';
import { messageOf } from '../../system/errors.js';
import type { Plan, StoredSubject } from '../../routing/plan.js';
import { FetchHtmlError, type Requester } from './app/fetch-html.js';
import { fileReply } from './app/files.js';
import { pageReply } from './app/page.js';
import { failureReply } from './app/relay.js';
import type { Reply, Terms } from './reply.js';

/** The response for all that Next does not render. Where the app cannot be asked, it holds no text of the page. */
export async function storedReply(
  store: Store,
  plan: Plan & Terms,
  subject: StoredSubject,
  requester: Requester,
): Promise<Reply> {
  try {
    return await (subject.kind === 'file'
      ? fileReply(store, plan, subject.path, requester)
      : pageReply({ store, plan, subject, requester }));
  } catch (error) {
    if (!(error instanceof FetchHtmlError || error instanceof HtmlLimitError || error instanceof StyleSheetError))
      throw error;
    console.warn(`next-negotiate: ${subject.path}: ${error.message}${error.cause ? ` ${messageOf(error.cause)}` : ''}`);
    const status = error instanceof FetchHtmlError ? error.status : error instanceof StyleSheetError ? 502 : 406;
    const reply = failureReply({ plan }, status, error.message);
    return { ...reply, headers: { ...reply.headers, 'cache-control': 'no-store' } };
  }
}
