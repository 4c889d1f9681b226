import { NextResponse, type NextFetchEvent, type NextRequest } from 'next/server.js';
import { applySetCookie, cookieName, cookieValue } from '../../routing/cookies.js';
import type { App } from './app.js';

function decoded(value: string): string {
  try {
    return decodeURIComponent(value);
  } catch {
    return value;
  }
}

/** Runs the app's middleware for one reader's request, and keeps the cookies that it sets. */
export class MiddlewareRunner {
  /** `Set-Cookie` lines, the latest for each name. */
  cookies: string[] = [];
  runs = 0;
  /** Whether the app's middleware threw. */
  threw = false;
  private answerAsSent?: Response;

  constructor(
    private readonly app: App,
    private readonly sent: NextRequest,
    private readonly event: NextFetchEvent,
  ) {}

  /** `undefined` if the app has no middleware, or its matcher leaves the request out. */
  async run(request: NextRequest): Promise<Response | undefined> {
    if (!this.app.matches(request)) return undefined;
    if (this.cookies.length > 0) this.giveCookies(request);
    this.runs++;
    let answer: Response;
    try {
      answer = (await this.app.options.middleware!(request, this.event)) ?? NextResponse.next();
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

  /**
   * Applies the redirects of next.config, then the middleware. Next has applied them only to the URL that was
   * requested.
   */
  async redirectOrRun(request: NextRequest): Promise<Response | undefined> {
    return this.app.configRoutes.redirect(request) ?? this.run(request);
  }

  /** What the app would have answered without us. */
  async runAsSent(): Promise<Response> {
    return this.answerAsSent ?? (await this.run(this.sent)) ?? NextResponse.next();
  }

  /** `response` with every cookie that a run has set. A token that was rotated must reach the reader. */
  withCookies(response: Response): Response {
    if (this.cookies.length === 0) return response;
    const present = response.headers.getSetCookie();
    const missing = this.cookies.filter((line) => !present.includes(line));
    if (missing.length === 0) return response;
    const copy = new Response(response.body, response);
    for (const line of missing) copy.headers.append('set-cookie', line);
    return copy;
  }

  /** A second run gets the cookies that the first one set, as a browser's next request would have them. */
  private giveCookies(request: NextRequest): void {
    const header = applySetCookie(request.headers.get('cookie') ?? '', this.cookies);
    for (const line of this.cookies) {
      const value = cookieValue(line);
      if (value === undefined) request.cookies.delete(cookieName(line));
      else request.cookies.set(cookieName(line), decoded(value));
    }
    // `cookies.set` has re-encoded the header, so restore the original encoding.
    request.headers.set('cookie', header);
  }
}
