import { getRequestConfig } from 'next-intl/server';

const MESSAGES = {
  en: {
    name: 'Ferries',
    home: { title: 'Cross the sound', text: 'Boats leave hourly.' },
    fares: { title: 'Fares', text: 'Bicycles travel free.' },
    crew: { title: 'Crew', text: 'The roster is pinned in the galley.' },
  },
  de: {
    name: 'Fähren',
    home: { title: 'Über den Sund', text: 'Die Boote fahren stündlich.' },
    fares: { title: 'Preise', text: 'Fahrräder reisen umsonst.' },
    crew: { title: 'Besatzung', text: 'Der Dienstplan hängt in der Kombüse.' },
  },
};

export default getRequestConfig(async ({ requestLocale }) => {
  const locale = (await requestLocale) === 'de' ? 'de' : 'en';
  return { locale, messages: MESSAGES[locale] };
});
