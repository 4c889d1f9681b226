import { oncePer } from '../../derive/remember.js';
import { squeeze } from '../../html/tree.js';
import type { RawResponse } from '../../system/client.js';
import { articleOf, readPage, unmarkedText, type Page } from '../read/page.js';

export const HTML = 'text/html';
export const MARKDOWN = 'text/markdown';

/** Request headers by lower-case name. `undefined` leaves out one that would be sent by default. */
export type SentHeaders = Record<string, string | undefined>;

/** A response of the audited site. */
export interface Answer extends RawResponse {
  sent: SentHeaders;
  /** Where the redirects ended. */
  url: URL;
  /** The first response, if it was a redirect. */
  redirect?: RawResponse;
  type: string;
  coding: string;
  text: string;
  /** Why the body could not be decoded. `text` is then empty. */
  corrupt?: string;
}

export function isOk(answer: Answer, type: string): boolean {
  return answer.status === 200 && answer.type === type;
}

/** The members of a list header such as `vary`, in lower case. */
export function membersOf({ headers }: RawResponse, name: string): string[] {
  return (headers[name] ?? '').split(',').flatMap((member) => member.trim().toLowerCase() || []);
}

export const pageOf = oncePer((answer: Answer): Page => readPage(answer.text, answer.url.href));

/** The language that an answer says it is in, in lower case. */
export function languageOf(answer: Answer): string | undefined {
  const declared = answer.type === HTML ? pageOf(answer).head.language : undefined;
  return (declared || answer.headers['content-language'])?.toLowerCase();
}

/** What an answer says, without the nonces and scripts that may change each time. */
export function contentOf(answer: Answer): string {
  return answer.type === HTML ? squeeze(unmarkedText(articleOf(pageOf(answer)))) : answer.text;
}

export function headerName(name: string): string {
  return name === 'etag' ? 'ETag' : name.replace(/\b[a-z]/g, (letter) => letter.toUpperCase());
}

/** Writes a request's headers for a message, as in `Accept: text/markdown`. */
export function describeRequest(sent: SentHeaders): string {
  return Object.entries(sent)
    .map(([name, value]) => (value === undefined ? `no ${headerName(name)}` : `\`${headerName(name)}: ${value}\``))
    .join(' with ');
}

export function describeAnswer({ status, type, headers }: Answer): string {
  if (status >= 300 && status < 400 && headers.location) return `${status} to ${headers.location} (not followed)`;
  return status === 200 ? type || 'a body with no Content-Type' : `status ${status}`;
}

/** "`Accept: x` got y". */
export function describeExchange(answer: Answer, got: string = describeAnswer(answer)): string {
  return `${describeRequest(answer.sent)} got ${got}`;
}
