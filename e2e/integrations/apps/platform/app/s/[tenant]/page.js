export default async function Page({ params }) {
  const { tenant } = await params;
  return (
    <>
      <h1>Welcome</h1>
      <p>
        <a href="/hours">{`Come into the ${tenant}.`}</a>
      </p>
    </>
  );
}
