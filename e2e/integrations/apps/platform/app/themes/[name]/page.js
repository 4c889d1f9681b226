import { notFound } from 'next/navigation';

export default async function Page({ params }) {
  const { name } = await params;
  if (name !== 'linen') notFound();
  return <h1>The linen theme</h1>;
}
