export const metadata = { title: 'Admin' };

export default function Page() {
  return (
    <>
      <h1>Admin</h1>
      <p>Two shops are open.</p>
    </>
  );
}
