import { withNegotiation } from 'next-negotiate/config';

export default withNegotiation({
  poweredByHeader: false,
  // The playground counts tokens with this. Its tables are slow to bundle.
  serverExternalPackages: ['gpt-tokenizer'],
  // The root layout is under `[locale]`, so the 404 page is a document of its own: app/global-not-found.tsx.
  experimental: { globalNotFound: true },
  headers: async () => [
    // A page that chooses its own language says so.
    { source: '/search', headers: [{ key: 'Vary', value: 'Accept-Language' }] },
    { source: '/playground', headers: [{ key: 'Vary', value: 'Accept-Language' }] },
    // An untranslated page within another language's interface.
    { source: '/-/:reader/:locale([\\w-]+)/:path*', headers: [{ key: 'Content-Language', value: ':locale' }] },
  ],
});
