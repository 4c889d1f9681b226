import type { Store } from '../../../store/read.js';
import type { Requester } from '../app/fetch-html.js';

/** One HTTP request to the MCP endpoint. */
export interface Call {
  store: Store;
  requester: Requester;
  /** Collects each `Set-Cookie` of the pages that were read, so that a refreshed session reaches the caller. */
  cookies: string[];
}

/** A failure whose message is for the caller. */
export class ToolError extends Error {}
