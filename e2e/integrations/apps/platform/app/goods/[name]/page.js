import { notFound } from 'next/navigation';
import { connection } from 'next/server';
import { Suspense } from 'react';

async function Stock({ name }) {
  const state = globalThis.goods?.[name] ?? globalThis.goods?.all;
  await new Promise((resolve) => setTimeout(resolve, state === 'hanging' ? 60_000 : 10).unref());
  if (state === 'failing') throw new Error('The database is down');
  return <p>{`Each ${name} is glazed.`}</p>;
}

export default async function Page({ params }) {
  await connection();
  const { name } = await params;
  console.log(`Rendered ${name}`);
  if (globalThis.goods?.[name] === 'deleted') notFound();
  return (
    <>
      <h1>{name}</h1>
      <Suspense fallback={<p>Loading stock</p>}>
        <Stock name={name} />
      </Suspense>
    </>
  );
}
