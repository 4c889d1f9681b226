export const metadata = { title: 'Members' };

export default function Page() {
  return (
    <>
      <h1>Members</h1>
      <p>The boathouse code is heron.</p>
    </>
  );
}
