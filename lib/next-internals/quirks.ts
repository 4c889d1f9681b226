import type { NextRequest } from 'next/server.js';

// What the request-time code knows of Next and its hosts beyond their documented interfaces.

export const REWRITE_HEADER = 'x-middleware-rewrite';
export const CONTINUE_HEADER = 'x-middleware-next';
const OVERRIDE_LIST = 'x-middleware-override-headers';
const OVERRIDE_PREFIX = 'x-middleware-request-';

/** In Draft Mode Next renders even a static page anew. */
export const DRAFT_COOKIE = '__prerender_bypass';

/** The address of the server that runs this code, under `next start`, `next dev` and standalone output. */
export function ownOrigin(): string | undefined {
  return process.env.__NEXT_PRIVATE_ORIGIN || undefined;
}

/** Whether a connection came in on Next's own server, and not on another of this process. */
export function isNextsServer({ localPort }: { localPort?: number }): boolean {
  return ownOrigin()?.endsWith(`:${localPort}`) ?? false;
}

/** Tells the middleware, whose sandbox gets a copy of the environment, that this server runs the response hook. */
export function announceHook(): void {
  process.env.NEGOTIATE_HOOKED = ownOrigin() ?? 'custom';
}

/** No request header can claim a hook. The value names the server, since a child process inherits it. */
export function hasHook(): boolean {
  return process.env.NEGOTIATE_HOOKED === (ownOrigin() ?? 'custom');
}

/** `vercel env pull` writes `VERCEL=1` into local files too, but on the platform no server of Next's own runs. */
export function onVercel(): boolean {
  return Boolean(process.env.VERCEL) && ownOrigin() === undefined;
}

/** This deployment, as Vercel's variables describe it. Each is missing elsewhere. */
export function vercelDeployment(): Partial<Record<'id' | 'stage' | 'host' | 'productionHost' | 'secret', string>> {
  const { env } = process;
  return {
    id: env.VERCEL_DEPLOYMENT_ID,
    stage: env.VERCEL_ENV,
    host: env.VERCEL_URL?.trim(),
    productionHost: env.VERCEL_PROJECT_PRODUCTION_URL?.trim(),
    secret: env.VERCEL_AUTOMATION_BYPASS_SECRET,
  };
}

/** OpenNext calls Next with requests of its own making, whatever server it runs in. */
export function onOpenNext(): boolean {
  return 'openNextVersion' in globalThis;
}

/** Netlify sets its `NETLIFY` variable during the build alone, and gives its functions this global. */
export function onNetlify(): boolean {
  return 'Netlify' in globalThis;
}

/** Whether Next runs inside a server that we know nothing of, and that may have guards of its own. */
export function onCustomServer(): boolean {
  return ownOrigin() === undefined && !onVercel() && !onOpenNext() && !onNetlify();
}

/** Whether a middleware's response lets the request go on to a route. */
export function goesOn({ status, headers }: Response): boolean {
  return headers.has(REWRITE_HEADER) || (headers.has(CONTINUE_HEADER) && status === 200);
}

/**
 * Sent along with an `Accept: text/html` that we set ourselves. Without `Sec-Fetch-Dest`, Clerk would take the request
 * for a browser navigation and redirect it to its handshake.
 */
export const NOT_A_NAVIGATION = { 'sec-fetch-dest': 'empty' };

/** Whether Next's client router sends this header, to request an RSC payload or page data. */
export function isRouterHeader(name: string): boolean {
  return /^(rsc|next-router-.*|next-url|next-hmr-refresh|x-nextjs-data)$/i.test(name);
}

/** Next hides `rsc` from middleware. Without the hook, a navigation's usual `Accept: *\/*` leads to the page anyway. */
export function looksLikeNavigation(headers: Headers): boolean {
  return headers.has('x-nextjs-data') || headers.has('rsc') || headers.get('accept') === 'text/x-component';
}

/** Whether a script sent the request with no Accept of its own, as Next's router does. */
export function mayBeNavigation(headers: Headers): boolean {
  return headers.get('sec-fetch-dest') === 'empty' && headers.get('accept') === '*/*';
}

/**
 * Strips the suffix of Next's router files (`.rsc`, `.prefetch`, `.segments/`), which a client can request by name on
 * Vercel. Next removes a final `.rsc` before middleware sees it.
 */
export function withoutRouterSuffix(pathname: string): string {
  const segments = pathname.indexOf('.segments/');
  if (segments >= 0 && /\.segment(\.rsc)?$/.test(pathname)) return pathname.slice(0, segments);
  return pathname.replace(/(\.prefetch)?\.rsc$|\.prefetch$/, '');
}

/** With `i18n` in next.config, Next shows middleware `/en/x` as `/x`. */
export function mayHideDefaultLocale({ nextUrl }: NextRequest): boolean {
  return Boolean(nextUrl.locale) && nextUrl.locale === nextUrl.defaultLocale;
}

const REQUEST_META = Symbol.for('NextInternalRequestMeta');

/** The path that Next is rendering for a Node request, after all rewrites. It has none for a file or another server. */
export function renderedPathOf(request: object): string | undefined {
  return (request as { [REQUEST_META]?: { invokePath?: string } })[REQUEST_META]?.invokePath || undefined;
}

export const STATIC_CACHE_CONTROL = 's-maxage=31536000';

/**
 * Whether this is Next's default Cache-Control for a page that never revalidates, rather than one that the app chose.
 */
export function isStaticDefault(cacheControl: string): boolean {
  return /^s-maxage=31536000\b/.test(cacheControl);
}

/** The request headers that a middleware response passes on, as `NextResponse.next({ request })` writes them. */
export function forwardedHeaders(response: Headers): Headers | undefined {
  const names = response.get(OVERRIDE_LIST)?.split(',');
  return (
    names && new Headers(names.map((name): [string, string] => [name, response.get(OVERRIDE_PREFIX + name) ?? '']))
  );
}

export function setForwardedHeaders(response: Headers, forwarded: Headers): void {
  forwarded.forEach((value, name) => response.set(OVERRIDE_PREFIX + name, value));
  response.set(OVERRIDE_LIST, [...forwarded.keys()].join(','));
}

/** Whether a header of a middleware response is an instruction to Next about routing. */
export function isRoutingHeader(name: string): boolean {
  return [REWRITE_HEADER, CONTINUE_HEADER, OVERRIDE_LIST].includes(name) || name.startsWith(OVERRIDE_PREFIX);
}

/**
 * The URL for a rewrite to `pathname` that Next will serve in the same process. Under `next start -H 127.0.0.1`,
 * middleware sees the host `localhost`, but Next treats a rewrite as internal only if it names 127.0.0.1. Next also
 * renames the rewrite's host if it equals that of `request.nextUrl`, so this changes the port of `nextUrl`. Call it
 * after every other use of `nextUrl`.
 */
export function rewriteUrl(request: NextRequest, pathname: string, search: string): string {
  const { protocol, hostname, host } = request.nextUrl;
  const bound = /^https?:\/\/((?:127[\d.]+|\[::1\]):\d+)$/.exec(ownOrigin() ?? '')?.[1];
  if (hostname !== 'localhost' || !bound) return `${protocol}//${host}${pathname}${search}`;
  request.nextUrl.port = '1';
  return `${protocol}//${bound}${pathname}${search}`;
}
