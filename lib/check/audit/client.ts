import { mediaTypeOf, redirectOf, request, RequestError, type RawResponse } from '../../system/client.js';
import { messageOf } from '../../system/errors.js';
import { contentOf, type Answer, type SentHeaders } from './answer.js';
import { decodeBody } from './decode.js';

export const LIMITS = { timeoutMs: 10_000, maxBytes: 10 * 1024 * 1024, maxRequests: 250 };

const MAX_REDIRECTS = 5;
const MAX_UNANSWERED = 3;
const DEFAULTS = { 'user-agent': 'Mozilla/5.0 (compatible; next-negotiate audit)', 'accept-encoding': 'identity' };

/** Sends the audit's requests: one at a time, a bounded number, and to one origin alone. */
export class AuditClient {
  requests = 0;
  /** Every response so far, for the checks that apply to all of them. */
  readonly answers: Answer[] = [];
  /** The media types whose text was seen to change by itself, as that of a page with a clock does. */
  readonly changing = new Set<string>();
  private unanswered = 0;
  private readonly remembered = new Map<string, Promise<Answer>>();

  constructor(
    public url: URL,
    private readonly headers: SentHeaders,
    readonly limits: typeof LIMITS,
  ) {}

  /** The audited URL's response to these headers. Each distinct request is sent only once. */
  get(sent: SentHeaders): Promise<Answer> {
    const key = JSON.stringify(Object.entries({ ...DEFAULTS, ...sent }).sort());
    if (!this.remembered.has(key)) this.remembered.set(key, this.send(sent));
    return this.remembered.get(key)!;
  }

  /** Follows redirects within the origin. A redirect that leaves the origin is returned as the response. */
  async send(sent: SentHeaders, start: URL = this.url, method: 'GET' | 'HEAD' = 'GET'): Promise<Answer> {
    let url = start;
    let response = await this.request(url, method, sent);
    let redirect: RawResponse | undefined;
    for (let hops = 0; redirectOf(response, url)?.origin === start.origin; hops++) {
      if (hops === MAX_REDIRECTS) throw new RequestError(`${start} redirects more than ${MAX_REDIRECTS} times`);
      redirect ??= response;
      url = redirectOf(response, url)!;
      response = await this.request(url, method, sent);
    }
    const { body, headers } = response;
    const coding = headers['content-encoding']?.toLowerCase() || 'identity';
    const answer: Answer = { ...response, sent, url, redirect, type: mediaTypeOf(response), coding, text: '' };
    try {
      if (body.length) answer.text = await decodeBody(body, coding, headers['content-type'], this.limits.maxBytes);
    } catch (error) {
      answer.corrupt = messageOf(error);
    }
    this.answers.push(answer);
    return answer;
  }

  /** Whether `answer` says something other than `usual`, which is asked for again to see that the page has not changed. */
  async hasOtherContent(answer: Answer, usual: Answer): Promise<boolean> {
    if (usual.corrupt || this.changing.has(usual.type) || contentOf(answer) === contentOf(usual)) return false;
    if (contentOf(await this.send(usual.sent)) !== contentOf(usual)) this.changing.add(usual.type);
    return !this.changing.has(usual.type);
  }

  private async request(url: URL, method: 'GET' | 'HEAD', sent: SentHeaders): Promise<RawResponse> {
    if (this.unanswered >= MAX_UNANSWERED) throw new RequestError(`${MAX_UNANSWERED} requests went unanswered`);
    if (this.requests >= this.limits.maxRequests) throw new RequestError(`the ${this.requests} requests are used up`);
    this.requests++;
    const fields = Object.entries({ ...DEFAULTS, ...this.headers, ...sent }).filter(([, value]) => value !== undefined);
    return request(url, { ...this.limits, method, headers: Object.fromEntries(fields) }).catch((error) => {
      this.unanswered++;
      throw error;
    });
  }
}
