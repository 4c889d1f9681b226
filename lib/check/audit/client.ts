import { mediaTypeOf, redirectOf, request, RequestError, type RawResponse } from '../../system/client.js';
import { messageOf } from '../../system/errors.js';
import { decodeBody } from './decode.js';

/** Request headers by lower-case name. `undefined` leaves out one that would be sent by default. */
export type ProbeHeaders = Record<string, string | undefined>;

export interface ProbeResponse {
  /** The request's headers. */
  sent: ProbeHeaders;
  /** Where the redirects ended. */
  url: URL;
  status: number;
  headers: RawResponse['headers'];
  /** The first response, if it was a redirect. */
  redirect?: RawResponse;
  type: string;
  coding: string;
  /** Still encoded. */
  body: Buffer;
  text: string;
  /** Why the body could not be decoded. `text` is then empty. */
  corrupt?: string;
}

export interface Limits {
  timeoutMs: number;
  maxBytes: number;
  maxRequests: number;
}

export const LIMITS: Limits = { timeoutMs: 10_000, maxBytes: 10 * 1024 * 1024, maxRequests: 250 };

const MAX_REDIRECTS = 5;
const MAX_UNANSWERED = 3;
const DEFAULTS: ProbeHeaders = {
  'user-agent': 'Mozilla/5.0 (compatible; next-negotiate audit)',
  'accept-encoding': 'identity',
};

/** Sends the audit's requests: one at a time, a bounded number, and to one origin alone. */
export class AuditClient {
  requests = 0;
  /** Every response so far, for the checks that apply to all of them. */
  readonly answers: ProbeResponse[] = [];
  private unanswered = 0;
  private readonly remembered = new Map<string, Promise<ProbeResponse>>();

  constructor(
    public url: URL,
    private readonly headers: ProbeHeaders,
    readonly limits: Limits,
  ) {}

  /** The audited URL's response to these headers. Each distinct request is sent only once. */
  get(sent: ProbeHeaders): Promise<ProbeResponse> {
    const key = JSON.stringify(Object.entries({ ...DEFAULTS, ...sent }).sort());
    if (!this.remembered.has(key)) this.remembered.set(key, this.send(sent));
    return this.remembered.get(key)!;
  }

  /** Follows redirects within the origin. A redirect that leaves the origin is returned as the response. */
  async send(sent: ProbeHeaders, start: URL = this.url, method: 'GET' | 'HEAD' = 'GET'): Promise<ProbeResponse> {
    let url = start;
    let redirect: RawResponse | undefined;
    for (let hops = 0; hops <= MAX_REDIRECTS; hops++) {
      const response = await this.request(url, method, sent);
      const next = redirectOf(response, url);
      if (next?.origin !== start.origin) return this.record({ sent, url, redirect }, response);
      redirect ??= response;
      url = next;
    }
    throw new RequestError(`${start} redirects more than ${MAX_REDIRECTS} times`);
  }

  private async request(url: URL, method: 'GET' | 'HEAD', sent: ProbeHeaders): Promise<RawResponse> {
    if (this.unanswered >= MAX_UNANSWERED) throw new RequestError(`${MAX_UNANSWERED} requests went unanswered`);
    if (this.requests >= this.limits.maxRequests) throw new RequestError(`the ${this.requests} requests are used up`);
    this.requests++;
    const fields = Object.entries({ ...DEFAULTS, ...this.headers, ...sent }).filter(([, value]) => value !== undefined);
    try {
      return await request(url, {
        ...this.limits,
        method,
        headers: Object.fromEntries(fields) as Record<string, string>,
      });
    } catch (error) {
      this.unanswered++;
      throw error;
    }
  }

  private async record(
    asked: Pick<ProbeResponse, 'sent' | 'url' | 'redirect'>,
    response: RawResponse,
  ): Promise<ProbeResponse> {
    const { status, headers, body } = response;
    const coding = headers['content-encoding']?.toLowerCase() || 'identity';
    const answer: ProbeResponse = { ...asked, status, headers, type: mediaTypeOf(response), coding, body, text: '' };
    try {
      if (body.length)
        answer.text = await decodeBody(body, coding, headers['content-type'] ?? '', this.limits.maxBytes);
    } catch (error) {
      answer.corrupt = messageOf(error);
    }
    this.answers.push(answer);
    return answer;
  }
}
