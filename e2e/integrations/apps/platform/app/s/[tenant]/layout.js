import { notFound } from 'next/navigation';

const TENANTS = ['bakery', 'florist'];

export const generateStaticParams = () => [{ tenant: 'bakery' }];

export async function generateMetadata({ params }) {
  return { title: { absolute: `The ${(await params).tenant}` } };
}

export default async function Layout({ children, params }) {
  return TENANTS.includes((await params).tenant) ? children : notFound();
}
