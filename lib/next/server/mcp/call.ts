import type { ResponseEvent } from '../../../routing/report.js';
import type { Store } from '../../../store/read.js';
import type { Requester } from '../app/fetch-html.js';

/** One HTTP request to the MCP endpoint. */
export interface Call {
  store: Store;
  requester: Requester;
  /** Collects each `Set-Cookie` of the pages that were read, so that a refreshed session reaches the caller. */
  cookies: string[];
  /** Set if a page asked for credentials. A client starts to authorise only on the HTTP response's own status. */
  challenge?: { status: number; header: string };
  /** What the app's `onResponse` is told, beyond what the response shows. */
  event: Pick<ResponseEvent, 'calls' | 'format' | 'language' | 'tokens'>;
}

/** A failure whose message is for the caller. */
export class ToolError extends Error {}
