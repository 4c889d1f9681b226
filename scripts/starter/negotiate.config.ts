import { defineConfig } from 'next-negotiate';

export default defineConfig({
  name: 'My site',
  description: 'One URL for each page, in HTML, markdown, JSON-LD, JSON and plain text.',
  siteUrl: process.env.SITE_URL,
  defaultLocale: 'en',
  // The pages are under app/[locale].
  localeRoutes: 'always',
  // A folder with no index gets a page that lists its pages.
  listings: true,
  search: '/search',
  mcp: '/mcp',
  cacheControl: 'public, max-age=300',
  // These URLs show an untranslated page within another language's interface.
  paths: { '/-': { unlisted: true } },
});
