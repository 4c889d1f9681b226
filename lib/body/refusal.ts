import { PROBLEM_TYPE } from '../http/accept.js';
import type { HeaderMap } from '../http/headers.js';

const TITLES = { 400: 'Bad Request', 413: 'Content Too Large', 415: 'Unsupported Media Type' };

/** Why a request's body is rejected. Its message never repeats text from the request. */
export class Refusal extends Error {
  constructor(
    readonly status: keyof typeof TITLES,
    detail: string,
    readonly headers: HeaderMap = {},
  ) {
    super(detail);
  }

  /** The error as problem details (RFC 9457). */
  toResponse(): Response {
    const { status, message: detail } = this;
    const body = JSON.stringify({ type: 'about:blank', status, title: TITLES[status], detail }) + '\n';
    return new Response(body, { status, headers: { ...this.headers, 'content-type': PROBLEM_TYPE } });
  }
}
