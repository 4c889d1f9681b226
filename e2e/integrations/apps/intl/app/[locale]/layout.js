import { getTranslations, setRequestLocale } from 'next-intl/server';
import { notFound } from 'next/navigation';
import { routing } from '../../i18n/routing';

export const generateStaticParams = () => routing.locales.map((locale) => ({ locale }));

export async function generateMetadata({ params }) {
  setRequestLocale((await params).locale);
  const name = (await getTranslations())('name');
  return { title: { default: name, template: `%s – ${name}` } };
}

export default async function Layout({ children, params }) {
  const { locale } = await params;
  if (!routing.locales.includes(locale)) notFound();
  return (
    <html lang={locale}>
      <body>
        <nav>
          <a href={`/${locale}/fares`}>1</a> <a href={`/${locale}/crew`}>2</a>
        </nav>
        {children}
      </body>
    </html>
  );
}
