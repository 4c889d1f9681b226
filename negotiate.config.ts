import { defineConfig } from 'next-negotiate';

export default defineConfig({
  name: 'next-negotiate',
  description: {
    en: 'Content negotiation for Next.js: one URL, five formats, every language.',
    de: 'Content Negotiation für Next.js: eine URL, fünf Formate, jede Sprache.',
    ar: 'التفاوض على المحتوى في Next.js: عنوان واحد، وخمس صيغ، وكل اللغات.',
    ja: 'Next.js のコンテンツネゴシエーション。1 つの URL で、5 つの形式とすべての言語を。',
  },
  siteUrl: process.env.SITE_URL,
  contentDir: process.env.CONTENT_DIR,
  // The manual goes with this repository's own content.
  mounts: process.env.CONTENT_DIR ? {} : { '/docs': 'docs' },
  defaultLocale: 'en',
  localeRoutes: 'always',
  listings: true,
  search: '/search',
  mcp: '/mcp',
  dictionary: true,
  // For every format. Without it HTML keeps Next's own header, and the other formats get this one.
  cacheControl: 'public, max-age=300',
  paths: { '/strict': { strict: true }, '/playground': { unlisted: true }, '/-': { unlisted: true } },
  // What the demonstration's components mean as markdown.
  components: {
    Actions: () => null,
    Exchanges: ({ children }) => children,
    Exchange: ({ children }) => children,
    Weights: () => null,
    StrictForm: () => null,
  },
});
