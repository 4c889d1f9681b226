export default function Page() {
  return (
    <>
      <h1>Row with us</h1>
      <p>We launch at dawn.</p>
    </>
  );
}
