export default function Page() {
  return (
    <>
      <h1>Open a shop</h1>
      <p>Every shop gets a subdomain.</p>
    </>
  );
}
