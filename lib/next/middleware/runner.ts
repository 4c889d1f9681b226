import { NextResponse, type NextFetchEvent, type NextRequest } from 'next/server.js';
import { forwardedHeaders, goesOn } from '../../next-internals/quirks.js';
import type { Incoming } from '../../routing/app-router.js';
import { applySetCookie, cookieName } from '../../routing/cookies.js';
import { incomingOf, type App } from './app.js';
import { forward } from './carry.js';

/** Runs the app's middleware for one reader's request, and keeps the cookies that it sets. */
export class MiddlewareRunner {
  /** `Set-Cookie` lines, the latest for each name. */
  cookies: string[] = [];
  runs = 0;
  /** Whether the app's middleware threw. */
  threw = false;
  private answerAsSent?: Response;
  /** The request with the Accept header that Next matched, if that has been changed. */
  private arrived?: Incoming;
  private isChanged = false;

  constructor(
    private readonly app: App,
    private readonly sent: NextRequest,
    private readonly event: NextFetchEvent,
  ) {}

  /** Removes a header from the request, so that neither the app's middleware nor its routes see it. */
  takeHeader(name: string): string | null {
    const value = this.sent.headers.get(name);
    if (value === null) return null;
    this.sent.headers.delete(name);
    this.isChanged = true;
    return value;
  }

  changeAccept(accept: string): void {
    const headers = new Headers(this.sent.headers);
    this.arrived ??= { ...incomingOf(this.sent), header: (name) => headers.get(name) };
    this.sent.headers.set('accept', accept);
    this.isChanged = true;
  }

  /** `undefined` if the app has no middleware, or its matcher leaves the request out. */
  async run(request: NextRequest): Promise<Response | undefined> {
    const incoming = incomingOf(request);
    const isMatched = request === this.sent ? this.app.runsForSent(incoming, this.arrived) : this.app.runsFor(incoming);
    if (!isMatched) return undefined;
    // A second run gets the cookies that the first one set, as a browser's next request would have them.
    const cookie = this.cookies.length > 0 && applySetCookie(request.headers.get('cookie') ?? '', this.cookies);
    const shown = cookie === false ? request : this.app.at(request, incoming.pathname, { cookie });
    this.runs++;
    let answer: Response;
    try {
      answer = (await this.app.options.middleware!(shown, this.event)) ?? NextResponse.next();
    } catch (error) {
      this.threw = true;
      throw error;
    }
    const set = answer.headers.getSetCookie();
    const names = set.map(cookieName);
    this.cookies = [...this.cookies.filter((line) => !names.includes(cookieName(line))), ...set];
    if (request === this.sent) this.answerAsSent = answer;
    return answer;
  }

  /** What the app would have answered without us. */
  async runAsSent(): Promise<Response> {
    return this.answerAsSent ?? (await this.run(this.sent)) ?? NextResponse.next();
  }

  /** Passes the cookies that the app's middleware has set on to the page, which must not use an expired token. */
  forwardCookies(headers: Headers): void {
    if (this.cookies.length === 0) return;
    const cookie = (forwardedHeaders(headers) ?? this.sent.headers).get('cookie') ?? '';
    forward(this.sent, headers, { cookie: applySetCookie(cookie, this.cookies) || undefined });
  }

  /** `response` with our changes to the request, and every cookie that a run has set: a rotated token must arrive. */
  finish(response: Response): Response {
    if (this.isChanged && goesOn(response)) forward(this.sent, response.headers, {});
    const present = response.headers.getSetCookie();
    const missing = this.cookies.filter((line) => !present.includes(line));
    if (missing.length === 0) return response;
    const copy = new Response(response.body, response);
    for (const line of missing) copy.headers.append('set-cookie', line);
    return copy;
  }
}
