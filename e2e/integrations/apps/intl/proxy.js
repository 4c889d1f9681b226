import createMiddleware from 'next-intl/middleware';
import { routing } from './i18n/routing';

const route = createMiddleware(routing);

export default function proxy(request) {
  const isGuarded = /\/(crew|besatzung)$/.test(request.nextUrl.pathname);
  return isGuarded && !request.cookies.has('session') ? new Response(null, { status: 401 }) : route(request);
}

export const config = { matcher: '/((?!api|_next|.*\\..*).*)' };
