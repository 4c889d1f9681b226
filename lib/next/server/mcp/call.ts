import { z } from 'zod';
import { isUnder, type Site } from '../../../http/site.js';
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

export const pathInput = z.string().max(2000);
export const cursorInput = pathInput.optional().describe('The nextCursor of the call before, to get what follows.');
export const languageInput = z
  .string()
  .max(35)
  .regex(/^[A-Za-z]{2,8}(-[A-Za-z0-9]{1,8})*$/, 'Give a language tag, such as "en" or "pt-BR"')
  .optional()
  .describe('A language tag, such as "de". A page that lacks this language comes in another.');

export function withBasePath({ basePath }: Site, pathname: string): string {
  return isUnder(pathname, basePath || '/') ? pathname : basePath + pathname;
}
