import { createMiddleware } from 'next-negotiate/middleware';

export default createMiddleware();

export const config = {
  matcher: [
    // Every page is under a language, which only the middleware can choose, so this takes every request with no body.
    // Next answers bad percent-encoding with 500, even under _next/static, so such paths come here too.
    // If you add middleware of your own, add the paths that it must see.
    {
      source: '/:path((?!_next/static/[^%]*$|_next/image$).*)?',
      missing: [
        { type: 'header', key: 'content-length', value: '0*[1-9].*' },
        { type: 'header', key: 'transfer-encoding' },
      ],
    },
  ],
};
