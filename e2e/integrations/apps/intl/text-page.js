import { getTranslations, setRequestLocale } from 'next-intl/server';

export const textPage = (key) =>
  async function Page({ params }) {
    setRequestLocale((await params).locale);
    const translate = await getTranslations(key);
    return (
      <main>
        <h1>{translate('title')}</h1>
        <p>
          <a href="/timetable.pdf">{translate('text')}</a>
        </p>
      </main>
    );
  };
