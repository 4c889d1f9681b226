import type { ResponseEvent } from '../../../routing/report.js';
import type { Store } from '../../../store/read.js';
import type { Requester } from '../app/fetch-html.js';

/** One HTTP request to the MCP endpoint. */
export interface Call {
  store: Store;
  requester: Requester;
  /** Collects each `Set-Cookie` of the pages that were read, so that a refreshed session reaches the caller. */
  cookies: string[];
  /** What the app's `onResponse` is told, beyond what the response shows. */
  event: Pick<ResponseEvent, 'calls' | 'format' | 'language' | 'tokens'>;
}

/** A failure whose message is for the caller. */
export class ToolError extends Error {}
