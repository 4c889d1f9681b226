export default async function Page({ params }) {
  const { tenant } = await params;
  return (
    <>
      <h1>Hours</h1>
      <p>
        <a href="/hours">{`The ${tenant} opens at six.`}</a>
      </p>
    </>
  );
}
