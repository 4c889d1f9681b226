import type { RouteInfo } from './plan.js';
import { createSigner } from './signer.js';

/** On our own request for a page's HTML: a signed `MiddlewareResult`, which stands in for the app's middleware. */
export const RESULT_HEADER = 'x-negotiate-middleware';

/** What the app's middleware decided for the reader's request. */
export interface MiddlewareResult {
  /** The one page for which it holds, as `nextUrl` gives it: its locale, if any, and its pathname. */
  page: string;
  /** Where the request goes instead: a root-relative URL, or that of another server. */
  rewrite?: string;
  /** This is absent if the app rewrote a source's URL to another page. */
  routeInfo?: RouteInfo;
}

export interface ResultSigner {
  sign(result: MiddlewareResult): Promise<string>;
  /** `undefined` unless this build signed `header` for `page`, a short while ago. */
  verify(header: string, page: string): Promise<MiddlewareResult | undefined>;
}

export function createResultSigner(secret: string): ResultSigner {
  const { sign, verify } = createSigner<MiddlewareResult>(secret, RESULT_HEADER);
  return {
    sign,
    async verify(header, page) {
      const result = await verify(header);
      return result?.page === page ? result : undefined;
    },
  };
}
