import { defineRouting } from 'next-intl/routing';

const DOMAINS = {
  localePrefix: 'as-needed',
  domains: [
    { domain: 'ferries.test', defaultLocale: 'en', locales: ['en'] },
    { domain: 'faehren.test', defaultLocale: 'de', locales: ['de'] },
  ],
};

export const routing = defineRouting({
  locales: ['en', 'de'],
  defaultLocale: 'en',
  pathnames: { '/': '/', '/fares': { de: '/preise' }, '/crew': { de: '/besatzung' } },
  ...(process.env.INTL_DOMAINS && DOMAINS),
});
