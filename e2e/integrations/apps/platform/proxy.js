import { NextResponse } from 'next/server';

const WINDOW_MS = 5000;
const windows = new Map();

/** With RATE_LIMIT set, an address may send that many requests in five seconds. */
function refusal({ headers }) {
  const address = headers.get('x-forwarded-for');
  if (!(windows.get(address)?.end > Date.now())) windows.set(address, { end: Date.now() + WINDOW_MS, count: 0 });
  const window = windows.get(address);
  if (++window.count <= Number(process.env.RATE_LIMIT ?? Infinity)) return undefined;
  console.log(`Refused ${address}`);
  const seconds = Math.ceil((window.end - Date.now()) / 1000);
  return new Response('Slow down', { status: 429, headers: { 'retry-after': String(seconds) } });
}

function routeTenant(request) {
  const [, tenant] = /^(\w+)\.shops\.test\b/.exec(request.headers.get('host')) ?? [];
  const { pathname } = request.nextUrl;
  if (!tenant || tenant === 'www') return undefined;
  if (pathname.startsWith('/admin')) return NextResponse.redirect(new URL('/', request.url));
  if (pathname === '/orders' && !request.cookies.has('session')) return new Response(null, { status: 401 });
  if (!['/', '/hours', '/orders'].includes(pathname)) return undefined;
  return NextResponse.rewrite(new URL(`/s/${tenant}${pathname.replace(/\/$/, '')}`, request.url));
}

export function proxy(request) {
  if (request.nextUrl.pathname.startsWith('/s/')) return new Response(null, { status: 404 });
  if (request.nextUrl.pathname === '/docs' && request.headers.get('host') === 'staging.test')
    return new Response(null, { status: 401 });
  return refusal(request) ?? routeTenant(request) ?? NextResponse.next();
}

export const config = { matcher: ['/((?!api|_next|[\\w-]+\\.\\w+).*)'] };
