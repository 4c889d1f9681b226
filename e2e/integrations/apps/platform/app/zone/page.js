export default function Page() {
  return (
    <>
      <link rel="stylesheet" href="/blog/_next/static/css/other.css" />
      <h1>Styled by another zone</h1>
    </>
  );
}
