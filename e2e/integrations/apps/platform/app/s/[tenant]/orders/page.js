export default async function Page({ params }) {
  const { tenant } = await params;
  return (
    <>
      <h1>Orders</h1>
      <p>
        <a href="/hours">{`The ${tenant} has nine open orders.`}</a>
      </p>
    </>
  );
}
